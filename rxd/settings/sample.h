/* The commented settings file, made from the option tables. */
#pragma once

#include <stdio.h>

/* Every setting is commented out, so the file as written changes nothing. */
void settings_write_sample(FILE *out);
