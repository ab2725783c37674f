/* Finds what was built or installed together with the running program. */
#pragma once

#include <limits.h>
#include <stdbool.h>

/* Writes the path of `relative`, from the program's own folder. Returns whether it exists. */
bool find_beside_program(const char *relative, char path[PATH_MAX]);
