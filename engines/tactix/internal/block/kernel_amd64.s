#include "go_asm.h"
#include "textflag.h"

// Shuffle tables from a value of 0 to 15: its bit in the low byte, its bit in
// the high byte, and its number of set bits.
DATA lowBit<>+0(SB)/8, $0x8040201008040201
DATA lowBit<>+8(SB)/8, $0
GLOBL lowBit<>(SB), RODATA|NOPTR, $16
DATA highBit<>+0(SB)/8, $0
DATA highBit<>+8(SB)/8, $0x8040201008040201
GLOBL highBit<>(SB), RODATA|NOPTR, $16
DATA bitCount<>+0(SB)/8, $0x0302020102010100
DATA bitCount<>+8(SB)/8, $0x0403030203020201
GLOBL bitCount<>(SB), RODATA|NOPTR, $16
DATA nibble<>+0(SB)/1, $0x0f
GLOBL nibble<>(SB), RODATA|NOPTR, $1

// func gatherAVX2(seen *byte, steps *step, count int, open, base uint64, masks *[32][32]byte)
TEXT ·gatherAVX2(SB), NOSPLIT, $0-48
	MOVQ seen+0(FP), DI
	MOVQ steps+8(FP), SI
	MOVQ count+16(FP), CX
	MOVQ open+24(FP), R8
	MOVQ masks+40(FP), R9
	TESTQ CX, CX
	JZ   done
	VMOVQ          base+32(FP), X13
	VPBROADCASTB   X13, Y13
	VBROADCASTI128 lowBit<>(SB), Y14
	VBROADCASTI128 highBit<>(SB), Y15

nextStep:
	MOVQ step_vectors(SI), BX
	ANDQ R8, BX
	JZ   skip
	MOVQ step_source(SI), DX

	// Fetch the block of a later step while this one is read.
	MOVQ DX, R10
	CMPQ CX, $2
	JLE  noneAhead
	MOVQ (2*step__size+step_source)(SI), R10

noneAhead:
	MOVL         step_low(SI), AX
	SUBQ         AX, DX
	ANDL         $31, AX
	SHLL         $5, AX
	VMOVDQU      (R9)(AX*1), Y11
	VPBROADCASTB step_xor(SI), Y12
	VPXOR        Y13, Y12, Y12

	PCALIGN $32
nextVector:
	TZCNTQ     BX, AX
	SHLL       $5, AX
	PREFETCHT0 (R10)(AX*1)
	VPXOR      (DX)(AX*1), Y12, Y0
	VPADDUSB   Y11, Y0, Y0
	VPSHUFB    Y0, Y14, Y1
	VPSHUFB    Y0, Y15, Y2
	VPOR       (DI)(AX*2), Y1, Y1
	VPOR       32(DI)(AX*2), Y2, Y2
	VMOVDQU    Y1, (DI)(AX*2)
	VMOVDQU    Y2, 32(DI)(AX*2)
	BLSRQ      BX, BX
	JNZ        nextVector

skip:
	ADDQ $step__size, SI
	DECQ CX
	JNZ  nextStep
	VZEROUPPER

done:
	RET

// PREPARE loads step i of four: its shifted source, its xor and its mask. R13 points to the masks.
#define PREPARE(i, source, xor, mask) \
	MOVQ         (i*step__size+step_source)(SI), source \
	MOVL         (i*step__size+step_low)(SI), AX        \
	SUBQ         AX, source                             \
	SHLL         $5, AX                                 \
	VMOVDQU      (R13)(AX*1), mask                      \
	VPBROADCASTB (i*step__size+step_xor)(SI), xor       \
	VPXOR        Y13, xor, xor

// MARK adds one step's values at offset AX to Y0 and Y1.
#define MARK(source, xor, mask, ahead) \
	PREFETCHT0 (ahead)(AX*1)           \
	VPXOR      (source)(AX*1), xor, Y2 \
	VPADDUSB   mask, Y2, Y2            \
	VPSHUFB    Y2, Y14, Y3             \
	VPSHUFB    Y2, Y15, Y2             \
	VPOR       Y3, Y0, Y0              \
	VPOR       Y2, Y1, Y1

// func gatherFoursAVX2(seen *byte, steps *step, count int, open, base uint64, masks *[32][32]byte)
TEXT ·gatherFoursAVX2(SB), NOSPLIT, $0-48
	MOVQ  seen+0(FP), DI
	MOVQ  steps+8(FP), SI
	MOVQ  count+16(FP), CX
	TESTQ CX, CX
	JZ    done
	VMOVQ          base+32(FP), X13
	VPBROADCASTB   X13, Y13
	VBROADCASTI128 lowBit<>(SB), Y14
	VBROADCASTI128 highBit<>(SB), Y15

nextFour:
	MOVQ masks+40(FP), R13
	PREPARE(0, R8, Y4, Y8)
	PREPARE(1, R9, Y5, Y9)
	PREPARE(2, R10, Y6, Y10)
	PREPARE(3, R11, Y7, Y11)
	CMPQ CX, $1
	JEQ  noneAhead
	ADDQ $(4*step__size), SI

noneAhead:
	MOVQ (0*step__size+step_source)(SI), R12
	MOVQ (1*step__size+step_source)(SI), R13
	MOVQ (2*step__size+step_source)(SI), R14
	MOVQ (3*step__size+step_source)(SI), DX
	MOVQ open+24(FP), BX

	PCALIGN $32
nextVector:
	TZCNTQ  BX, AX
	SHLL    $5, AX
	VMOVDQU (DI)(AX*2), Y0
	VMOVDQU 32(DI)(AX*2), Y1
	MARK(R8, Y4, Y8, R12)
	MARK(R9, Y5, Y9, R13)
	MARK(R10, Y6, Y10, R14)
	MARK(R11, Y7, Y11, DX)
	VMOVDQU Y0, (DI)(AX*2)
	VMOVDQU Y1, 32(DI)(AX*2)
	BLSRQ   BX, BX
	JNZ     nextVector

	DECQ CX
	JNZ  nextFour
	VZEROUPPER

done:
	RET

// The macros of settleAVX2 work on one group, with these registers: at is its
// first position, open is -1 in its open lanes, seen has the values that moves to
// other groups lead to, and own has the bit of each lane's value.

// OPEN reads a group's entry in the program at head, and finds its open lanes.
#define OPEN(head, at, end, open) \
	MOVWQZX   (head), at           \
	MOVWQZX   2(head), end         \
	LEAQ      4(head)(end*4), end  \
	VPMOVZXBW (DI)(at*1), open     \
	VPCMPEQW  Y12, open, open

// TERMS joins the two bytes that were gathered for each position, and adds the
// group's terms. It moves SI past the group.
#define TERMS(at, end, seen, loop, test) \
	MOVQ      at, AX              \
	ANDQ      $-32, AX            \
	ADDQ      at, AX              \
	VPMOVZXBW (R8)(AX*1), seen    \
	VPMOVZXBW 32(R8)(AX*1), Y6    \
	VPSLLW    $8, Y6, Y6          \
	VPOR      Y6, seen, seen      \
	JMP       test                \
loop:                             \
	MOVWQSX   (SI), AX            \
	MOVWQZX   2(SI), BX           \
	SHLL      $5, BX              \
	VMOVDQU   (R9)(AX*2), Y6      \
	VPAND     (R11)(BX*1), Y6, Y6 \
	VPOR      Y6, seen, seen      \
test:                             \
	ADDQ      $4, SI              \
	CMPQ      SI, end             \
	JNE       loop

// MEX sets own to the lowest clear bit of each open lane of seen, and to 0 in the other lanes.
#define MEX(seen, open, own) \
	VPSUBW open, seen, own \
	VPANDN own, seen, own

// ROUND adds what the moves among the four lane tokens lead to, by the values
// so far, and takes the mex again. Taking lane token t is a shift by 2^t lanes.
// After k rounds the lanes with up to k of those tokens are right.
#define ROUND(seen, open, own) \
	VPSLLD     $16, own, Y6      \
	VPSLLDQ    $8, own, Y7       \
	VPAND      Y10, Y6, Y8       \
	VPAND      Y11, Y7, Y9       \
	VPOR       own, Y8, Y8       \
	VPOR       own, Y9, Y9       \
	VPSLLQ     $32, Y8, Y8       \
	VPERM2I128 $0x08, Y9, Y9, Y9 \
	VPOR       Y7, Y6, Y6        \
	VPOR       seen, Y6, Y6      \
	VPOR       Y8, Y6, Y6        \
	VPOR       Y9, Y6, Y6        \
	MEX(Y6, open, own)

// RISE sets the bytes of own to how far each lane rises, which is the number of
// bits below its own: 16 if it is open and has none, 0 if it is closed.
#define RISE(at, open, own) \
	VMOVDQU      own, (R9)(at*2) \
	VPADDW       open, own, own  \
	VPSRLW       $4, own, Y6     \
	VPAND        Y14, own, own   \
	VPAND        Y14, Y6, Y6     \
	VPSHUFB      own, Y13, own   \
	VPSHUFB      Y6, Y13, Y6     \
	VPADDB       Y6, own, own    \
	VPMADDUBSW   Y15, own, own

// The program's groups are taken two at a time, as one alone leaves the CPU waiting.
//
// func settleAVX2(out, seen *byte, own *uint16, program []int16, pairs *[2]int32, base uint64, masks *[16][16]uint16)
TEXT ·settleAVX2(SB), NOSPLIT, $0-72
	MOVQ           out+0(FP), DI
	MOVQ           seen+8(FP), R8
	MOVQ           own+16(FP), R9
	MOVQ           program_base+24(FP), SI
	MOVQ           program_len+32(FP), R10
	LEAQ           (SI)(R10*2), R10
	MOVQ           pairs+48(FP), AX
	VPBROADCASTD   (AX), Y10
	VPBROADCASTD   4(AX), Y11
	VMOVQ          base+56(FP), X12
	VPBROADCASTW   X12, Y12
	MOVQ           masks+64(FP), R11
	VBROADCASTI128 bitCount<>(SB), Y13
	VPBROADCASTB   nibble<>(SB), Y14
	VPCMPEQB       Y15, Y15, Y15
	VPABSB         Y15, Y15            // a 1 in every byte

nextTwo:
	OPEN(SI, DX, CX, Y1)
	OPEN(CX, R12, R13, Y4)
	VPOR   Y1, Y4, Y6
	VPTEST Y6, Y6
	JZ     closed
	TERMS(DX, CX, Y0, firstTerm, firstTest)
	TERMS(R12, R13, Y3, secondTerm, secondTest)
	MEX(Y0, Y1, Y2)
	MEX(Y3, Y4, Y5)
	ROUND(Y0, Y1, Y2)
	ROUND(Y3, Y4, Y5)
	ROUND(Y0, Y1, Y2)
	ROUND(Y3, Y4, Y5)
	ROUND(Y0, Y1, Y2)
	ROUND(Y3, Y4, Y5)
	ROUND(Y0, Y1, Y2)
	ROUND(Y3, Y4, Y5)
	RISE(DX, Y1, Y2)
	RISE(R12, Y4, Y5)

	// Both are read before either is written, so a group may be paired with itself.
	VPACKUSWB    Y5, Y2, Y2
	VPERMQ       $0xd8, Y2, Y2
	VEXTRACTI128 $1, Y2, X5
	VPADDB       (DI)(DX*1), X2, X2
	VPADDB       (DI)(R12*1), X5, X5
	VMOVDQU      X2, (DI)(DX*1)
	VMOVDQU      X5, (DI)(R12*1)
	CMPQ         SI, R10
	JNE          nextTwo
	VZEROUPPER
	RET

closed:
	VMOVDQU Y6, (R9)(DX*2)
	VMOVDQU Y6, (R9)(R12*2)
	MOVQ    R13, SI
	CMPQ    SI, R10
	JNE     nextTwo
	VZEROUPPER
	RET

// func openVectorsAVX2(out []byte, base uint64) uint64
TEXT ·openVectorsAVX2(SB), NOSPLIT, $0-40
	MOVQ         out_base+0(FP), SI
	MOVQ         out_len+8(FP), CX
	VMOVQ        base+24(FP), X1
	VPBROADCASTB X1, Y1
	XORL         AX, AX

nextVector:
	VPCMPEQB  -32(SI)(CX*1), Y1, Y0
	VPMOVMSKB Y0, BX
	NEGL      BX                    // carries unless it is 0
	ADCQ      AX, AX
	SUBQ      $32, CX
	JNZ       nextVector
	MOVQ      AX, ret+32(FP)
	VZEROUPPER
	RET

// func reflectAVX2(out, source *byte, groups []uint16, lanes *[16]byte)
TEXT ·reflectAVX2(SB), NOSPLIT, $0-48
	MOVQ           out+0(FP), DI
	MOVQ           source+8(FP), SI
	MOVQ           groups_base+16(FP), DX
	MOVQ           groups_len+24(FP), CX
	MOVQ           lanes+40(FP), AX
	VBROADCASTI128 (AX), Y1

nextPair:
	MOVWQZX     (DX), AX
	MOVWQZX     2(DX), BX
	VMOVDQU     (SI)(AX*1), X0
	VINSERTI128 $1, (SI)(BX*1), Y0, Y0
	VPSHUFB     Y1, Y0, Y0
	VMOVDQU     Y0, (DI)
	ADDQ        $4, DX
	ADDQ        $32, DI
	SUBQ        $2, CX
	JNZ         nextPair
	VZEROUPPER
	RET
