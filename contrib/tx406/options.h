/* The command line of tx406. */
#pragma once

#include "contrib/tx406/config.h"

/*
 * Fills `config`, with the defaults that depend on other options too. Returns false, having
 * printed the help or what is wrong, if the program should end with `exit_status`.
 */
bool options_read(int argc, char **argv, struct config *config, int *exit_status);
