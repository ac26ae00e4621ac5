// Vitest runs this before each test file of a recording. It kills its workers when they are done.
import { afterAll } from "vitest";
import { installRecorder, writeRecording } from "./recorder.js";

installRecorder();
afterAll(writeRecording);
