#include "go_asm.h"
#include "textflag.h"
#include "fetch_amd64.h"

// Truth tables: a three-way xor, and the last operand where the first is clear and otherwise the second.
#define XOR3 $0x96
#define MERGE $0xd8

#define SPLAT(value, vector) \
	MOVL         $value, AX \
	VPBROADCASTB AX, vector

#define LOAD_PLANES(tables) \
	VMOVDQU64 (vectorTables_planes+0)(tables), Z16   \
	VMOVDQU64 (vectorTables_planes+64)(tables), Z17  \
	VMOVDQU64 (vectorTables_planes+128)(tables), Z18 \
	VMOVDQU64 (vectorTables_planes+192)(tables), Z19

// ADD_BITS adds values to four planes. It looks at their low six bits only.
#define ADD_BITS(values, a, b, c, d) \
	VPERMB Z16, values, Z24 \
	VPERMB Z17, values, Z25 \
	VPERMB Z18, values, Z26 \
	VPERMB Z19, values, Z27 \
	VPORQ  Z24, a, a        \
	VPORQ  Z25, b, b        \
	VPORQ  Z26, c, c        \
	VPORQ  Z27, d, d

// func markAVX512(seen []byte, sources, ahead []source, offset int, tables *vectorTables, base byte)
TEXT ·markAVX512(SB), NOSPLIT, $0-89
	MOVQ         seen_base+0(FP), DI
	MOVQ         seen_len+8(FP), CX
	MOVQ         sources_base+24(FP), SI
	MOVQ         sources_len+32(FP), R9
	IMULQ        $source__size, R9
	MOVQ         ahead_base+48(FP), R8
	MOVQ         offset+72(FP), BX
	MOVQ         tables+80(FP), DX
	LOAD_PLANES(DX)
	MOVBLZX      base+88(FP), AX
	VPBROADCASTB AX, Z20
	SPLAT(0x0c, Z21)
	SPLAT(0x30, Z22)

nextChunk:
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3
	VPXOR Y4, Y4, Y4
	VPXOR Y5, Y5, Y5
	VPXOR Y6, Y6, Y6
	VPXOR Y7, Y7, Y7
	XORL  R10, R10
	JMP   sourceTest

	PCALIGN $32
nextSource:
	MOVQ         source_packed(SI)(R10*1), AX
	MOVQ         source_packed(R8)(R10*1), DX
	PREFETCHT1   (DX)(BX*1)
	PREFETCHT1   48(DX)(BX*1)
	VPBROADCASTB source_xor(SI)(R10*1), Z8
	VMOVDQU64    (AX)(BX*1), Z9
	VMOVDQU      32(AX)(BX*1), Y12
	VMOVDQU      64(AX)(BX*1), Y10
	VPSRLW       $6, Y9, Y11
	VPSRLW       $4, Y12, Y12
	VPSRLW       $2, Y10, Y13
	VPTERNLOGQ   MERGE, Y21, Y12, Y11
	VPTERNLOGQ   MERGE, Y22, Y13, Y11
	VINSERTI64X4 $1, Y11, Z10, Z10
	VPTERNLOGQ   XOR3, Z20, Z8, Z9
	VPTERNLOGQ   XOR3, Z20, Z8, Z10
	ADD_BITS(Z9, Z0, Z1, Z2, Z3)
	ADD_BITS(Z10, Z4, Z5, Z6, Z7)
	ADDQ         $source__size, R10

sourceTest:
	CMPQ      R10, R9
	JNE       nextSource
	VMOVDQU64 Z0, (DI)
	VMOVDQU64 Z1, 64(DI)
	VMOVDQU64 Z2, 128(DI)
	VMOVDQU64 Z3, 192(DI)
	VMOVDQU64 Z4, 256(DI)
	VMOVDQU64 Z5, 320(DI)
	VMOVDQU64 Z6, 384(DI)
	VMOVDQU64 Z7, 448(DI)
	ADDQ      $const_chunkBytes, BX
	ADDQ      $(const_planes*const_chunkValues), DI
	SUBQ      $(const_planes*const_chunkValues), CX
	JNZ       nextChunk
	VZEROUPPER
	RET

// READ_TERM puts in Z4 what the term at an address leads to in a panel. Z20 has the base.
#define READ_TERM(address, panel) \
	MOVL         address, AX \
	VPBROADCASTB address, Z4 \
	SHRL         $8, AX      \
	VPTERNLOGQ   XOR3, (panel)(AX*1), Z20, Z4

// FIRST_CLEAR goes from the first clear bit of the later planes, in Z6, to that of this plane and them.
#define FIRST_CLEAR(plane) \
	VPCMPEQB Z22, plane, K2  \
	VPSUBB   Z22, plane, Z4  \
	VPANDNQ  plane, Z4, Z4   \
	VPOPCNTB Z4, Z4          \
	VPADDB   Z6, Z4, K2, Z4  \
	VMOVDQA64 Z4, Z6

// func settleAVX512(t *tile, tables *vectorTables)
TEXT ·settleAVX512(SB), NOSPLIT, $0-16
	MOVQ         t+0(FP), R8
	MOVQ         tables+8(FP), DX
	LOAD_PLANES(DX)
	VPBROADCASTB tile_base(R8), Z20
	SPLAT(const_window, Z21)
	SPLAT(0xff, Z22)
	MOVQ         tile_values(R8), DI
	MOVQ         tile_seen(R8), R9
	MOVQ         (tile_feeds+8)(R8), R10
	IMULQ        $feed__size, R10
	ADDQ         tile_feeds(R8), R10
	MOVQ         tile_first(R8), CX

nextColumn:
	LEAQ      1(CX), R11
	SHLQ      $6, R11
	VMOVDQU64 (DI)(R11*1), Z7
	VPCMPEQB  Z20, Z7, K1
	KORTESTQ  K1, K1
	JZ        settled
	VMOVDQU64 (R9), Z0
	VMOVDQU64 4096(R9), Z1
	VMOVDQU64 8192(R9), Z2
	VMOVDQU64 12288(R9), Z3
	MOVQ      tile_feeds(R8), SI
	JMP       feedTest

	PCALIGN $32
nextFeed:
	MOVQ    feed_terms(SI), BX
	MOVQ    feed_panel(SI), DX
	FETCH_TERM((4*const_columnsAhead)(BX)(CX*4), DX)
	READ_TERM((BX)(CX*4), DX)
	VPMINUB Z21, Z4, Z4 // noValue needs a seventh bit
	ADD_BITS(Z4, Z0, Z1, Z2, Z3)
	ADDQ    $feed__size, SI

feedTest:
	CMPQ SI, R10
	JNE  nextFeed
	MOVQ tile_starts(R8), AX
	MOVL (AX)(CX*4), SI
	MOVL 4(AX)(CX*4), DX
	MOVQ tile_terms(R8), BX
	JMP  termTest

	PCALIGN $32
nextTerm:
	FETCH_TERM((4*const_termsAhead)(BX)(SI*4), DI)
	READ_TERM((BX)(SI*4), DI)
	ADD_BITS(Z4, Z0, Z1, Z2, Z3)
	INCL SI

termTest:
	CMPL      SI, DX
	JNE       nextTerm
	VPXOR     Y6, Y6, Y6
	FIRST_CLEAR(Z3)
	FIRST_CLEAR(Z2)
	FIRST_CLEAR(Z1)
	FIRST_CLEAR(Z0)
	VPADDB    Z6, Z7, K1, Z7
	VMOVDQU64 Z7, (DI)(R11*1)

settled:
	INCQ CX
	ADDQ $const_lanes, R9
	CMPQ CX, tile_end(R8)
	JNE  nextColumn
	VZEROUPPER
	RET
