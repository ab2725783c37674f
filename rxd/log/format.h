/* The log's format: making it, knowing it, checking it and bringing it up to date. */
#pragma once

#include "rxd/log/sql.h"

/* Gives the file's format, or 0 if it is still empty. It fails on one that we cannot read. */
int format_identify(struct connection *connection);

/* Takes the file to the current format in one transaction. It writes nothing if it is there. */
void format_upgrade(struct connection *connection);

/* Reads every page, and fails on damage. */
void format_check_whole(struct connection *connection);

/* The same for a small log. Of a large one it reads only the ends, to keep the start quick. */
void format_check(struct connection *connection);
