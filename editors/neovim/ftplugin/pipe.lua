require("pipe.buffer").set_up("javascript", { ".pipe" })
