#include "go_asm.h"
#include "textflag.h"

// For each four values of a chunk, how far their bits lie from bit 0 of their bytes.
DATA lowShifts<>+0(SB)/8, $0
DATA lowShifts<>+8(SB)/8, $0
DATA lowShifts<>+16(SB)/8, $0x0000000400000004
DATA lowShifts<>+24(SB)/8, $0x0000000400000004
GLOBL lowShifts<>(SB), RODATA|NOPTR, $32
DATA fifthShifts<>+0(SB)/8, $0x0000000100000000
DATA fifthShifts<>+8(SB)/8, $0x0000000300000002
DATA fifthShifts<>+16(SB)/8, $0x0000000500000004
DATA fifthShifts<>+24(SB)/8, $0x0000000700000006
GLOBL fifthShifts<>(SB), RODATA|NOPTR, $32
DATA valueMasks<>+0(SB)/2, $0x100f
GLOBL valueMasks<>(SB), RODATA|NOPTR, $2

// func unpackAVX2(out *byte, chunks []byte, ahead *byte)
TEXT ·unpackAVX2(SB), NOSPLIT, $0-40
	MOVQ         out+0(FP), DI
	MOVQ         chunks_base+8(FP), SI
	MOVQ         chunks_len+16(FP), CX
	MOVQ         ahead+32(FP), DX
	VMOVDQU      lowShifts<>(SB), Y2
	VMOVDQU      fifthShifts<>(SB), Y3
	VPBROADCASTB valueMasks<>+0(SB), Y4
	VPBROADCASTB valueMasks<>+1(SB), Y5
	XORL         AX, AX

	PCALIGN $32
nextChunk:
	PREFETCHT0     (DX)(AX*1)
	VBROADCASTI128 (SI)(AX*1), Y0
	VPBROADCASTD   16(SI)(AX*1), Y1
	VPSRLVD        Y2, Y0, Y0
	VPSRLVD        Y3, Y1, Y1
	VPSLLD         $4, Y1, Y1
	VPAND          Y4, Y0, Y0
	VPAND          Y5, Y1, Y1
	VPOR           Y1, Y0, Y0
	VMOVDQU        Y0, (DI)
	ADDQ           $const_chunkValues, DI
	ADDQ           $const_chunkBytes, AX
	CMPQ           AX, CX
	JLT            nextChunk
	VZEROUPPER
	RET

// func expandAVX2(out, values *byte, offsets *uint16, lanes, loose *[2048]byte, vectors uint64)
TEXT ·expandAVX2(SB), NOSPLIT, $0-48
	MOVQ out+0(FP), DI
	MOVQ values+8(FP), SI
	MOVQ offsets+16(FP), DX
	MOVQ lanes+24(FP), R8
	MOVQ loose+32(FP), R9
	MOVQ vectors+40(FP), CX

	PCALIGN $32
nextVector:
	TZCNTQ      CX, AX
	MOVWQZX     (DX)(AX*4), BX
	MOVWQZX     2(DX)(AX*4), R10
	SHLL        $5, AX
	VMOVDQU     (SI)(BX*1), X0
	VINSERTI128 $1, (SI)(R10*1), Y0, Y0
	VPSHUFB     (R8)(AX*1), Y0, Y0
	VPXOR       (R9)(AX*1), Y0, Y0
	VMOVDQU     Y0, (DI)(AX*1)
	BLSRQ       CX, CX
	JNZ         nextVector
	VZEROUPPER
	RET

// Each value goes to both bytes of a word, the upper with bit 3 flipped, so that one
// shuffle gives its bit. Adding 0x70 sets the top bit of those outside the window.
//
// func deriveAVX2(out *byte, own *uint16, derived []int16, loose *[2048]byte, base uint64)
TEXT ·deriveAVX2(SB), NOSPLIT, $0-56
	MOVQ         out+0(FP), DI
	MOVQ         own+8(FP), R9
	MOVQ         derived_base+16(FP), SI
	MOVQ         derived_len+24(FP), CX
	MOVQ         loose+40(FP), R8
	MOVQ         base+48(FP), AX
	IMULL        $0x0101, AX
	XORL         $0x0800, AX
	VMOVQ        AX, X2
	VPBROADCASTW X2, Y2
	MOVL         $0x70, AX
	VMOVQ        AX, X3
	VPBROADCASTB X3, Y3
	MOVQ         $0x8040201008040201, AX
	VMOVQ        AX, X4
	VINSERTI128  $1, X4, Y4, Y4

nextGroup:
	MOVWQZX   (SI), AX
	MOVWQZX   2(SI), BX
	VMOVDQU   (DI)(BX*1), X0
	VPXOR     (R8)(BX*1), X0, X0
	VPXOR     (R8)(AX*1), X0, X0
	VPMOVZXBW X0, Y0
	VPSLLW    $8, Y0, Y1
	VPOR      Y1, Y0, Y0
	VPXOR     Y2, Y0, Y0
	VPADDUSB  Y3, Y0, Y0
	VPSHUFB   Y0, Y4, Y0
	VMOVDQU   Y0, (R9)(AX*2)
	ADDQ      $4, SI
	SUBQ      $2, CX
	JNZ       nextGroup
	VZEROUPPER
	RET
