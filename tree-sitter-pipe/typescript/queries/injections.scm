; inherits: pipe
