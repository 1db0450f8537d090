#include "go_asm.h"
#include "textflag.h"

// func runAVX2(table *int32, steps *Step, count int, terms *Term, ceiling int32)
TEXT ·runAVX2(SB), NOSPLIT, $0-36
	MOVQ         table+0(FP), DI
	MOVQ         steps+8(FP), SI
	MOVQ         count+16(FP), CX
	MOVQ         terms+24(FP), R8
	MOVL         ceiling+32(FP), AX
	VMOVD        AX, X3
	VPBROADCASTD X3, Y3

step:
	MOVL         Step_First(SI), AX
	LEAQ         (R8)(AX*8), BX
	MOVL         Step_Count(SI), DX
	MOVL         Term_Offset(BX), AX
	VPBROADCASTD Term_Cost(BX), Y0
	VPADDD       (DI)(AX*4), Y0, Y0
	DECL         DX
	JZ           finish

term:
	ADDQ         $Term__size, BX
	MOVL         Term_Offset(BX), AX
	VPBROADCASTD Term_Cost(BX), Y1
	VPADDD       (DI)(AX*4), Y1, Y1
	VPMINSD      Y1, Y0, Y0
	DECL         DX
	JNZ          term

finish:
	// The caller walks backwards, along more rows than the processor can follow.
	MOVL         (Step_Add+Term_Offset)(SI), AX
	PREFETCHT0   -128(DI)(AX*4)
	VPBROADCASTD (Step_Add+Term_Cost)(SI), Y1
	VPADDD       (DI)(AX*4), Y1, Y1
	VPADDD       Y1, Y0, Y0
	VPMINSD      Y3, Y0, Y0
	MOVL         Step_Out(SI), AX
	PREFETCHT0   -128(DI)(AX*4)
	VMOVDQU      Y0, (DI)(AX*4)
	ADDQ         $Step__size, SI
	DECQ         CX
	JNZ          step

	VZEROUPPER
	RET
