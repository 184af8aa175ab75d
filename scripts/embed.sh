#!/bin/sh
# Prints C source that holds the given files, for core/embedded.h.
set -eu
echo '#include "core/embedded.h"'
number=0
for file in "$@"; do
    echo "static const unsigned char file_${number}[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
    number=$((number + 1))
done
echo 'const embedded_file embedded_files[] = {'
number=0
for file in "$@"; do
    echo "{\"$file\", (const char *)file_$number},"
    number=$((number + 1))
done
echo '{0, 0}};'
