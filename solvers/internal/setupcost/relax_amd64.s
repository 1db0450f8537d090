#include "textflag.h"

// func relaxAVX2(ends, undo, starts []int32, cost int32)
TEXT ·relaxAVX2(SB), NOSPLIT, $0-76
	MOVQ         ends_base+0(FP), DI
	MOVQ         ends_len+8(FP), CX
	MOVQ         undo_base+24(FP), DX
	MOVQ         starts_base+48(FP), SI
	MOVL         cost+72(FP), AX
	VMOVD        AX, X0
	VPBROADCASTD X0, Y0

loop:
	SUBQ    $8, CX
	JLT     done
	VMOVDQU (DI)(CX*4), Y1
	VPADDD  (SI)(CX*4), Y0, Y2
	VMOVDQU Y1, (DX)(CX*4)
	VPMINSD Y1, Y2, Y2
	VMOVDQU Y2, (DI)(CX*4)
	JMP     loop

done:
	VZEROUPPER
	RET
