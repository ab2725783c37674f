/* Streams rows from the log a batch at a time. */
#include "rxd/api/listing.h"

#include <stdlib.h>

#include "rxd/api/asking.h"
#include "web/reply.h"
#include "web/stream.h"

enum {
    DEFAULT_LIMIT = 100,
    MAX_LIMIT = 1000,
    BATCH_ROWS = 100,
};

static const char *const order_names[] = {
    [LOG_NEWEST_FIRST] = "newest",
    [LOG_OLDEST_FIRST] = "oldest",
    NULL,
};

void listing_start_row(struct listing *listing)
{
    if (listing->form->opening)
        (void)fputs(listing->has_rows ? ",\n" : "\n", listing->out);
    listing->has_rows = true;
}

bool listing_add_json(struct listing *listing, json_t *row)
{
    listing_start_row(listing);
    bool written = row && json_dumpf(row, listing->out, WEB_JSON_FLAGS) == 0;
    json_decref(row);
    return written || fail(&listing->error, "out of memory");
}

static void write_opening(const struct listing_form *form, FILE *out)
{
    if (form->opening)
        (void)fprintf(out, "%s[", form->opening);
    if (form->write_header)
        form->write_header(out);
}

static void write_closing(const struct log_page *page, FILE *out)
{
    char cursor[LOG_CURSOR_SIZE];
    log_cursor_format(page->after, cursor);
    if (page->more)
        (void)fprintf(out, "],\"next\":\"%s\"}\n", cursor);
    else
        (void)fputs("],\"next\":null}\n", out);
}

static enum web_progress write_batch(void *state, FILE *out)
{
    struct listing *listing = state;
    if (!listing->begun)
        write_opening(listing->form, out);
    listing->begun = true;
    listing->out = out;
    listing->page.limit = listing->wanted < BATCH_ROWS ? (int)listing->wanted : BATCH_ROWS;
    if (!listing->form->list(listing) || *listing->error.text)
        return WEB_BROKEN;
    listing->wanted -= listing->page.limit;
    if (listing->page.more && listing->wanted > 0)
        return WEB_MORE;
    if (listing->form->opening)
        write_closing(&listing->page, out);
    return WEB_DONE;
}

static bool ask_page(struct web_request *request, struct listing *listing)
{
    int order = LOG_NEWEST_FIRST;
    listing->wanted = listing->form->extension ? INT64_MAX : DEFAULT_LIMIT;
    if (!ask_integer(request, "limit", 1, MAX_LIMIT, &listing->wanted) ||
        !ask_choice(request, "order", order_names, &order))
        return false;
    listing->page.order = (enum log_order)order;
    const char *cursor = query_value(&request->query, "cursor");
    return !cursor || log_cursor_parse(cursor, &listing->page.after) ||
           web_refuse(request, MHD_HTTP_BAD_REQUEST, "bad_parameter",
                      "cursor: '%.64s' is not one; give the \"next\" of the page before", cursor);
}

void listing_reply(struct web_request *request, const struct listing *listing)
{
    struct listing *copy = malloc(sizeof *copy);
    if (!copy) {
        web_refuse_for_memory(request);
        return;
    }
    *copy = *listing;
    if (!ask_page(request, copy)) {
        free(copy);
        return;
    }
    copy->bursts.beacon = *copy->beacon ? copy->beacon : NULL;
    copy->bursts.site = *copy->site ? copy->site : NULL;
    const struct listing_form *form = listing->form;
    struct web_producer producer = {write_batch, free, copy, copy->error.text};
    if (web_reply_stream(request, form->media_type, producer) && form->extension)
        web_reply_as_download(request, "bursts", form->extension);
}
