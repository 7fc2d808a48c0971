package process

func newSupplier(p *Program, hashSeed int) supplier { return &spares{program: p, hashSeed: hashSeed} }
