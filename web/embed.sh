#!/bin/sh
# Writes the C source of a table of files (see web/files.h) to standard output.
# Usage: embed.sh TABLE_NAME /SERVED/PATH=FILE...
set -eu

table=$1
shift
echo '#include "web/files.h"'
echo "const struct web_file ${table}[] = {"
for entry; do
    file=${entry#*=}
    size=$(wc -c <"$file")
    echo "{\"${entry%%=*}\", (const unsigned char[]){"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo "0}, $size},"
done
echo '{0}};'
