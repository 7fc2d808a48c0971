// FETCH_TERM prefetches what the term at an address leads to in a panel. Panels outgrow the core's own cache.
#define FETCH_TERM(address, panel) \
	MOVL       address, AX \
	SHRL       $8, AX      \
	PREFETCHT0 (panel)(AX*1)
