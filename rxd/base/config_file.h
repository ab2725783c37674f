/* Reads settings and plans in libconfig's syntax, with messages that name file, line and cure. */
#pragma once

#include <libconfig.h>

#include "rxd/base/options.h"

enum {
    CONFIG_FILE_LIMIT = 256 * 1024 /* bytes */
};

/* In the tree every number is a string that holds it as typed: see config_text.h. */
struct config_file {
    config_t tree;
    const char *name;      /* not copied */
    const char *complaint; /* see config_file_read() */
};

/* On success the file must be closed, and must not be moved until then. */
bool config_file_open(struct config_file *file, const char *path, struct error *error);

/* The same for text in memory, with each line ended by '\n'. */
bool config_file_parse(struct config_file *file, const char *name, const char *text,
                       struct error *error);

void config_file_close(struct config_file *file);

/* Assigns the members of `group` to the rows that have their keys, and refuses any other. */
bool config_file_apply(const struct config_file *file, const config_setting_t *group,
                       const struct option_set *sets, struct error *error);

/* Assigns one setting to one row, whatever its key. */
bool config_file_assign(const struct config_file *file, const config_setting_t *setting,
                        const struct option_row *row, void *config, struct error *error);

/* Puts the file, line and name of `setting` before the text of `error`, and returns false. */
bool config_file_blame(const struct config_file *file, const config_setting_t *setting,
                       struct error *error);

/*
 * Opens a file, applies all of it and closes it. A group's check knows no lines; to find the one
 * at fault, give the check's message as `complaint`, and reading fails at the first setting that
 * brings it about. Otherwise `complaint` is NULL.
 */
bool config_file_read(const char *path, const struct option_set *sets, const char *complaint,
                      struct error *error);
