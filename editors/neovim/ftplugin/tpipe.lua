require("pipe.buffer").set_up("typescriptreact", { ".tpipe", ".pipe" })
