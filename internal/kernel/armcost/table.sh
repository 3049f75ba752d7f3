#!/usr/bin/env bash
# Prints the instructions and the modelled cycles that arm64 takes for a byte of input, for the jobs
# that are named or else for those in docs/performance.md. It needs qemu-user, llvm and python3.
# FAIRBITS_KERNEL chooses the tier, and CPUS='' leaves out the cycles.
set -euo pipefail
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
GOARCH=arm64 go build -o "$work/armcost" .
go run ../../../cmd/fairbits simulate -n 10MiB -o "$work/flips"

jobs=(prime:3 prime:5 prime:7 vonneumann prime:5,{order=1,order=4,width=8,lanes=2,check} toeplitz:modified)
for job in "${@:-${jobs[@]}}"; do
	warm=262144 size=262144
	case $job in
	*width=8) warm=524288 size=524288 ;;
	*check) warm=9437184 ;; # past the start, at which the check looks harder
	esac
	echo "$job"
	python3 armcost.py --cpus "${CPUS-neoverse-n1}" --top "${TOP:-0}" --between main.begin main.end --per $size -- \
		"$work/armcost" "$job" "$work/flips" $warm $size | tail -n +2
done
