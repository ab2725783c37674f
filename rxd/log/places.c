/* The outputs' places in the log. */
#include "rxd/log/places.h"

#include "rxd/log/transaction.h"

bool log_get_place(struct log *log, const char *name, int64_t *id, struct error *error)
{
    return log_read_integer(log,
                            SQL("SELECT coalesce((SELECT id FROM places WHERE name = ?1), ?2)",
                                {sql_text(name), sql_integer(LOG_NO_PLACE)}),
                            id, error);
}

bool log_set_place(struct log *log, const char *name, int64_t id, struct error *error)
{
    const char *text = id == LOG_NO_PLACE ? "DELETE FROM places WHERE name = ?1"
                                          : "INSERT INTO places VALUES (?1, ?2)"
                                            " ON CONFLICT DO UPDATE SET id = ?2 WHERE id != ?2";
    sql_run(log_begin_write(log), SQL(text, {sql_text(name), sql_integer(id)}));
    return log_end_write(log, error);
}
