// FETCH_TERM prefetches what the term at an address leads to in a sheet. Sheets outgrow the core's own cache.
#define FETCH_TERM(address, sheet) \
	MOVL       address, AX \
	SHRL       $8, AX      \
	PREFETCHT0 (sheet)(AX*1)
