/* The band's latest spectrum, its recent past, and the channels to mark on it. */
#include "rxd/api/asking.h"
#include "rxd/api/context.h"
#include "rxd/api/routes.h"
#include "rxd/api/state.h"
#include "rxd/judge/channel.h"
#include "rxd/record/json_put.h"
#include "web/reply.h"

static json_t *levels_json(const float levels_dbfs[PIPELINE_SPECTRUM_BINS])
{
    json_t *json = json_array();
    for (int i = 0; i < PIPELINE_SPECTRUM_BINS; i++)
        put_element(&json, number_or_null(levels_dbfs[i], 1));
    return json;
}

/* Only the seconds that are over. */
static json_t *history_json(struct waterfall *waterfall, int64_t from_s, int64_t now_s)
{
    json_t *json = json_array();
    struct waterfall_row row;
    int64_t oldest_s = now_s - WATERFALL_SECONDS;
    for (int64_t second = from_s > oldest_s ? from_s : oldest_s; second < now_s; second++)
        if (waterfall_get(waterfall, second, &row))
            put_element(&json, json_pack("{s:I, s:o}", "elapsed_s", (json_int_t)second,
                                         "levels_dbfs", levels_json(row.levels_dbfs)));
    return json;
}

static json_t *spectrum_json(struct api *api, const struct receiver_status *receiver,
                             int64_t history_from_s)
{
    const struct pipeline_status *pipeline = &receiver->pipeline;
    json_t *json = json_object();
    put_number(&json, "elapsed_s", pipeline->elapsed_s, 3);
    put_number(&json, "center_hz", receiver->stream.center_hz, 1);
    put_number(&json, "low_offset_hz", pipeline->band_low_hz, 1);
    put_number(&json, "high_offset_hz", pipeline->band_high_hz, 1);
    put_json(&json, "levels_dbfs", levels_json(pipeline->spectrum_dbfs));
    if (history_from_s >= 0)
        put_json(&json, "history",
                 history_json(&api->waterfall, history_from_s, (int64_t)pipeline->elapsed_s));
    return json;
}

static json_t *channels_json(void)
{
    json_t *channels = json_array();
    double hz = 0;
    struct error beyond_the_last;
    for (char name[] = "A"; channel_parse(name, &hz, &beyond_the_last); name[0]++)
        put_element(&channels, json_pack("{s:s, s:f, s:b}", "name", name, "frequency_hz", hz,
                                         "opened", channel_nearest(hz) == hz));
    return channels;
}

void api_get_spectrum(struct web_request *request, void *context)
{
    int64_t from_s = -1;
    if (!ask_integer(request, "history_from_s", 0, INT32_MAX, &from_s))
        return;
    struct state state;
    state_take(context, &state);
    /* What a lost radio heard last would pass for what is there now. */
    bool current = state.receiver.pipeline.samples > 0 && state.receiver.state != SOURCE_STATE_AWAY;
    web_reply_json(request, MHD_HTTP_OK,
                   json_pack("{s:o*, s:o}", "spectrum",
                             current ? spectrum_json(context, &state.receiver, from_s) : NULL,
                             "channels", channels_json()));
}
