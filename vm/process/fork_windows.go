package process

func newSupplier(p *Program, hashSeed int) supplier { return newSpares(p, hashSeed) }
