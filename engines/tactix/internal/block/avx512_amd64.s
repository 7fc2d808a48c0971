#include "go_asm.h"
#include "textflag.h"

// The truth table of a three-way or.
#define OR3 $0xfe

#define LOAD_PLANES(tables) \
	VMOVDQU64 (longTables_planes+0)(tables), Z16   \
	VMOVDQU64 (longTables_planes+64)(tables), Z17  \
	VMOVDQU64 (longTables_planes+128)(tables), Z18 \
	VMOVDQU64 (longTables_planes+192)(tables), Z19

// PREPARE loads step i: its shifted source, its xor and its legal lanes. R13 points to the tables.
#define PREPARE(i, source, xor, legal) \
	MOVQ         (i*step__size+step_source)(SI), source \
	MOVL         (i*step__size+step_low)(SI), AX        \
	SUBQ         AX, source                             \
	ANDL         $63, AX                                \
	KMOVQ        longTables_with(R13)(AX*8), legal      \
	VPBROADCASTB (i*step__size+step_xor)(SI), xor

// BITS puts the bits of one step's values at offset AX into four planes.
#define BITS(source, xor, legal, ahead, a, b, c, d) \
	PREFETCHT0 (ahead)(AX*1)          \
	VPXORQ     (source)(AX*1), xor, d \
	VPERMB.Z   Z16, d, legal, a       \
	VPERMB.Z   Z17, d, legal, b       \
	VPERMB.Z   Z18, d, legal, c       \
	VPERMB.Z   Z19, d, legal, d

// MARK adds a plane of four steps to reached.
#define MARK(plane, a, b, c, d) \
	VPTERNLOGQ OR3, b, c, a                    \
	VPTERNLOGQ OR3, (64*plane)(DI)(AX*4), d, a \
	VMOVDQU64  a, (64*plane)(DI)(AX*4)

// func gatherFoursAVX512(reached *byte, steps *step, count int, live uint64, tables *longTables)
TEXT ·gatherFoursAVX512(SB), NOSPLIT, $0-40
	MOVQ  reached+0(FP), DI
	MOVQ  steps+8(FP), SI
	MOVQ  count+16(FP), CX
	TESTQ CX, CX
	JZ    done
	MOVQ  tables+32(FP), R13
	LOAD_PLANES(R13)

nextFour:
	MOVQ tables+32(FP), R13
	PREPARE(0, R8, Z20, K1)
	PREPARE(1, R9, Z21, K2)
	PREPARE(2, R10, Z22, K3)
	PREPARE(3, R11, Z23, K4)
	CMPQ CX, $1
	JEQ  noneAhead
	ADDQ $(4*step__size), SI

noneAhead:
	MOVQ (0*step__size+step_source)(SI), R12
	MOVQ (1*step__size+step_source)(SI), R13
	MOVQ (2*step__size+step_source)(SI), R14
	MOVQ (3*step__size+step_source)(SI), DX
	MOVQ live+24(FP), BX

	PCALIGN $32
nextVector:
	TZCNTQ BX, AX
	SHLL   $6, AX
	BITS(R8, Z20, K1, R12, Z0, Z1, Z2, Z3)
	BITS(R9, Z21, K2, R13, Z4, Z5, Z6, Z7)
	BITS(R10, Z22, K3, R14, Z8, Z9, Z10, Z11)
	BITS(R11, Z23, K4, DX, Z24, Z25, Z26, Z27)
	MARK(0, Z0, Z4, Z8, Z24)
	MARK(1, Z1, Z5, Z9, Z25)
	MARK(2, Z2, Z6, Z10, Z26)
	MARK(3, Z3, Z7, Z11, Z27)
	BLSRQ  BX, BX
	JNZ    nextVector

	DECQ CX
	JNZ  nextFour
	VZEROUPPER

done:
	RET

#define MARK_ONE(plane, a) \
	VPORQ     (64*plane)(DI)(AX*4), a, a \
	VMOVDQU64 a, (64*plane)(DI)(AX*4)

// func gatherAVX512(reached *byte, steps *step, count int, live uint64, tables *longTables)
TEXT ·gatherAVX512(SB), NOSPLIT, $0-40
	MOVQ  reached+0(FP), DI
	MOVQ  steps+8(FP), SI
	MOVQ  count+16(FP), CX
	TESTQ CX, CX
	JZ    done
	MOVQ  tables+32(FP), R13
	LOAD_PLANES(R13)

nextStep:
	MOVL step_low(SI), AX
	SHRL $6, AX
	MOVQ longTables_with(R13)(AX*8), BX
	ANDQ live+24(FP), BX
	JZ   skip
	PREPARE(0, R8, Z20, K1)
	MOVQ R8, R10
	CMPQ CX, $2
	JLE  nextVector
	MOVQ (2*step__size+step_source)(SI), R10

nextVector:
	TZCNTQ BX, AX
	SHLL   $6, AX
	BITS(R8, Z20, K1, R10, Z0, Z1, Z2, Z3)
	MARK_ONE(0, Z0)
	MARK_ONE(1, Z1)
	MARK_ONE(2, Z2)
	MARK_ONE(3, Z3)
	BLSRQ  BX, BX
	JNZ    nextVector

skip:
	ADDQ $step__size, SI
	DECQ CX
	JNZ  nextStep
	VZEROUPPER

done:
	RET

// TERMS reads a group's entry in the program, joins the four bytes that were gathered
// for each position in seen, and adds the group's terms. It moves SI past the group.
#define TERMS(at, seen, seenLow, loop, test) \
	MOVWQZX      (SI), at                       \
	MOVWQZX      2(SI), CX                      \
	LEAQ         4(SI)(CX*4), CX                \
	MOVQ         at, AX                         \
	ANDQ         $-64, AX                       \
	LEAQ         (AX)(AX*2), AX                 \
	ADDQ         at, AX                         \
	VMOVDQU      (R8)(AX*1), seenLow            \
	VINSERTI32X4 $1, 64(R8)(AX*1), seen, seen   \
	VINSERTI32X4 $2, 128(R8)(AX*1), seen, seen  \
	VINSERTI32X4 $3, 192(R8)(AX*1), seen, seen  \
	VPERMB       seen, Z16, seen                \
	JMP          test                           \
loop:                                           \
	MOVWQSX      (SI), AX                       \
	MOVWQZX      2(SI), BX                      \
	KMOVW        longTables_with(R11)(BX*8), K5 \
	VPORD        (R9)(AX*4), seen, K5, seen     \
test:                                           \
	ADDQ         $4, SI                         \
	CMPQ         SI, CX                         \
	JNE          loop

// MEX sets own to the lowest clear bit of each lane of seen. Z17 is all ones.
#define MEX(seen, own) \
	VPSUBD  Z17, seen, own \
	VPANDND own, seen, own

// ROUND adds what the moves among the four lane tokens lead to, by the values so far,
// and takes the mex again. K1 and K2 have the lanes with tokens 2 and 3, and K3 and K4
// those that can lose a pair.
#define ROUND(seen, own) \
	VPSLLQ       $32, own, Z4             \
	VPSLLDQ      $8, own, Z5              \
	VPSHUFD.Z    $0, own, K3, Z6          \
	VSHUFI32X4.Z $0xa0, own, own, K1, Z7  \
	VSHUFI32X4.Z $0x44, own, own, K2, Z8  \
	VSHUFI32X4.Z $0x00, own, own, K4, Z9  \
	VPTERNLOGD   OR3, seen, Z5, Z4        \
	VPTERNLOGD   OR3, Z9, Z8, Z7          \
	VPTERNLOGD   OR3, Z7, Z6, Z4          \
	MEX(Z4, own)

// STORE keeps the bits, and writes the number of bits below each: 32 where there is none.
#define STORE(at, own) \
	VMOVDQU32 own, (R9)(at*4) \
	VPADDD    Z17, own, own   \
	VPOPCNTD  own, own        \
	VPMOVDB   own, X4         \
	VMOVDQU   X4, (DI)(at*1)

// func settleAVX512(out, reached *byte, valueBits *uint32, program []int16, pairs *[2]int32, tables *longTables)
TEXT ·settleAVX512(SB), NOSPLIT, $0-64
	MOVQ       out+0(FP), DI
	MOVQ       reached+8(FP), R8
	MOVQ       valueBits+16(FP), R9
	MOVQ       program_base+24(FP), SI
	MOVQ       program_len+32(FP), R10
	LEAQ       (SI)(R10*2), R10
	MOVQ       tables+56(FP), R11
	VMOVDQU64  longTables_join(R11), Z16
	VPTERNLOGD $0xff, Z17, Z17, Z17
	KMOVW      (longTables_with+4*8)(R11), K1
	KMOVW      (longTables_with+8*8)(R11), K2
	MOVQ       pairs+48(FP), BX
	MOVL       $0x8888, AX
	ANDL       (BX), AX
	KMOVW      AX, K3
	MOVL       $0xf000, AX
	ANDL       4(BX), AX
	KMOVW      AX, K4

nextTwo:
	TERMS(DX, Z0, X0, firstTerm, firstTest)
	TERMS(R12, Z1, X1, secondTerm, secondTest)
	MEX(Z0, Z2)
	MEX(Z1, Z3)
	ROUND(Z0, Z2)
	ROUND(Z1, Z3)
	ROUND(Z0, Z2)
	ROUND(Z1, Z3)
	ROUND(Z0, Z2)
	ROUND(Z1, Z3)
	ROUND(Z0, Z2)
	ROUND(Z1, Z3)
	STORE(DX, Z2)
	STORE(R12, Z3)
	CMPQ SI, R10
	JNE  nextTwo
	VZEROUPPER
	RET
