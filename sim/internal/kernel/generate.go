package kernel

//go:generate go run -C gen . -out ../loops_amd64.s
