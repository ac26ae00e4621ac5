require("pipe.buffer").set_up("typescript", { ".tpipe", ".pipe" })
