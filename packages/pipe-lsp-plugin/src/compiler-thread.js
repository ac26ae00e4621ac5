// The thread that owns the compiler, where Node runs its hooks on the program's own.
import { workerData } from "node:worker_threads";
import { serve } from "./blocking.js";

serve(workerData.port);
