/* Test runs and marks. */
#include "rxd/log/runs.h"

#include <stdlib.h>
#include <strings.h>

#include "rxd/base/text.h"
#include "rxd/log/transaction.h"
#include "rxd/record/names.h"

enum {
    SHORT_HEX_ID_DIGITS = 15
};

/* The rows of a query as an array. Its last column is count(*) OVER (). */
struct array {
    size_t item_size;
    void (*read)(struct connection *reader, sqlite3_stmt *row, void *item);
    char *items;
    size_t count;
};

static bool read_array(struct log *log, const struct sql *sql, struct array *array,
                       struct error *error)
{
    struct connection *reader = log_begin_read(log, error);
    if (!reader)
        return false;
    sqlite3_stmt *row = sql_prepare(reader, sql);
    while (sql_step(reader, row)) {
        size_t total = (size_t)sqlite3_column_int64(row, sqlite3_column_count(row) - 1);
        if (!array->items)
            array->items = calloc(total, array->item_size);
        if (array->items)
            array->read(reader, row, array->items + array->count++ * array->item_size);
        else
            connection_fail(reader, "out of memory");
    }
    sqlite3_finalize(row);
    if (log_end_read(log, reader, error))
        return true;
    free(array->items);
    array->items = NULL;
    array->count = 0;
    return false;
}

static int read_name(struct connection *reader, sqlite3_stmt *row, int column,
                     const char *const names[])
{
    int index = name_find(names, sql_column_text(row, column));
    if (index < 0)
        connection_fail_damaged(reader, "a run or a mark is of no known kind");
    return index;
}

static void read_run(struct connection *reader, sqlite3_stmt *row, void *item)
{
    struct run *run = item;
    run->id = sqlite3_column_int64(row, 0);
    text_copy(run->name, sizeof run->name, sql_column_text(row, 1));
    text_copy(run->model, sizeof run->model, sql_column_text(row, 2));
    text_copy(run->serial, sizeof run->serial, sql_column_text(row, 3));
    text_copy(run->hex_id, sizeof run->hex_id, sql_column_text(row, 4));
    run->condition = read_name(reader, row, 5, condition_names);
    run->start_us = sql_column_time(row, 6);
    run->end_us = sql_column_time(row, 7);
}

static void read_mark(struct connection *reader, sqlite3_stmt *row, void *item)
{
    *(struct mark *)item = (struct mark){
        .id = sqlite3_column_int64(row, 0),
        .run_id = sqlite3_column_int64(row, 1),
        .kind = read_name(reader, row, 2, mark_names),
        .time_us = sql_column_time(row, 3),
        .temperature_c = sql_column_real(row, 4),
        .latitude_deg = sql_column_real(row, 5),
        .longitude_deg = sql_column_real(row, 6),
    };
}

static void require_run(struct connection *writer, int64_t id)
{
    if (!sql_run(writer, SQL("SELECT 1 FROM runs WHERE id = ?1", {sql_id(id)})))
        connection_fail(writer, "there is no run %lld; `rx406 run list` shows them", (long long)id);
}

bool log_add_run(struct log *log, struct run *run, struct error *error)
{
    run->id = sql_run(
        log_begin_write(log),
        SQL("INSERT INTO runs VALUES (NULL, ?1, ?2, ?3, upper(?4), ?5, ?6, ?7) RETURNING id",
            {sql_text(run->name), sql_text(run->model), sql_text(run->serial),
             sql_text(run->hex_id), sql_text(condition_names[run->condition]),
             sql_integer(run->start_us), sql_integer(run->end_us)}));
    return log_end_write(log, error);
}

bool log_add_mark(struct log *log, struct mark *mark, struct error *error)
{
    struct connection *writer = log_begin_write(log);
    require_run(writer, mark->run_id);
    mark->id =
        sql_run(writer, SQL("INSERT INTO marks VALUES (NULL, ?1, ?2, ?3, ?4, ?5, ?6) RETURNING id",
                            {sql_id(mark->run_id), sql_text(mark_names[mark->kind]),
                             sql_integer(mark->time_us), sql_real(mark->temperature_c),
                             sql_real(mark->latitude_deg), sql_real(mark->longitude_deg)}));
    return log_end_write(log, error);
}

bool log_end_run(struct log *log, int64_t id, int64_t end_us, struct error *error)
{
    struct connection *writer = log_begin_write(log);
    require_run(writer, id);
    sql_run(writer,
            SQL("UPDATE runs SET end_us = ?2 WHERE id = ?1", {sql_id(id), sql_integer(end_us)}));
    return log_end_write(log, error);
}

bool log_get_run(struct log *log, int64_t id, struct run *run, struct error *error)
{
    struct array array = {.item_size = sizeof *run, .read = read_run};
    bool ok =
        read_array(log, SQL("SELECT *, 1 FROM runs WHERE id = ?1", {sql_id(id)}), &array, error);
    *run = array.items ? *(struct run *)array.items : (struct run){0};
    free(array.items);
    return ok;
}

bool log_list_runs(struct log *log, struct run **runs, size_t *count, struct error *error)
{
    struct array array = {.item_size = sizeof **runs, .read = read_run};
    bool ok = read_array(log, SQL("SELECT *, count(*) OVER () FROM runs ORDER BY start_us, id"),
                         &array, error);
    *runs = (struct run *)array.items;
    *count = array.count;
    return ok;
}

bool log_list_marks(struct log *log, int64_t run_id, struct mark **marks, size_t *count,
                    struct error *error)
{
    struct array array = {.item_size = sizeof **marks, .read = read_mark};
    bool ok = read_array(
        log,
        SQL("SELECT *, count(*) OVER () FROM marks WHERE run_id = ?1 ORDER BY time_us, id",
            {sql_id(run_id)}),
        &array, error);
    *marks = (struct mark *)array.items;
    *count = array.count;
    return ok;
}

void log_filter_by_run(struct log_filter *filter, const struct run *run)
{
    if (filter->from_us == TIME_UNKNOWN || filter->from_us < run->start_us)
        filter->from_us = run->start_us;
    if (run->end_us != TIME_UNKNOWN &&
        (filter->to_us == TIME_UNKNOWN || filter->to_us >= run->end_us))
        filter->to_us = run->end_us - 1;
    if (!*run->hex_id)
        return;
    if (!filter->beacon)
        filter->beacon = run->hex_id;
    else if (strncasecmp(filter->beacon, run->hex_id, SHORT_HEX_ID_DIGITS) != 0)
        filter->beacon = ""; /* nobody is both */
}
