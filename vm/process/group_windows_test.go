package process

import "syscall"

func detached() *syscall.SysProcAttr { return nil }

func ignoreTermination() {}
