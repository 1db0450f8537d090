# Smith's rule: reads n and a line "p w" for each job, and prints the jobs in order of p/w.
# DIGITS=0 rounds the ratios to whole numbers, a bug for "schedbench compare" to find.
export LC_ALL=C
awk -v format="%.${DIGITS:-9}f %d\n" 'NR > 1 { printf format, $1 / $2, NR - 1 }' "$1" | sort -n | cut -d ' ' -f 2 | xargs
