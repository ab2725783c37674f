/* Makes a message from its fields, or like another one. */
#include "decoder/encode.h"

#include <math.h>
#include <string.h>

#include "decoder/bch.h"
#include "decoder/bits.h"
#include "decoder/coordinates.h"
#include "decoder/identity.h"
#include "decoder/interpret.h"
#include "decoder/protocol.h"

#define POSITION_NAME "position"

/* A request, with its protocol and position worked out. */
struct job {
    const struct message_request *request;
    const struct message *like;
    const struct protocol *protocol;
    enum position_change position_change;
    struct position position;
    struct rows rows;
};

static const char *setting_of(const struct job *job, const char *name)
{
    for (int i = 0; name && i < job->request->setting_count; i++)
        if (same_name(job->request->settings[i].name, name))
            return job->request->settings[i].value;
    return NULL;
}

static bool takes(const struct rows *rows, const struct field_setting *setting)
{
    for (int i = 0; i < rows->count; i++) {
        const struct field *row = rows->row[i];
        if (row->name && !row->aside && same_name(row->name, setting->name) &&
            (!row->word || same_name(row->word, setting->value)))
            return true;
    }
    return false;
}

static bool has_position_rows(const struct field *layout, form_picker *pick, const void *context)
{
    struct rows rows;
    layout_rows(layout, pick, context, &rows);
    for (int i = 0; i < rows.count; i++)
        if (field_is_position(rows.row[i]))
            return true;
    return false;
}

static int settings_taken(const struct job *job, const struct field *form)
{
    struct rows rows;
    int count = 0;
    layout_rows(form, NULL, NULL, &rows);
    for (int i = 0; i < job->request->setting_count; i++)
        count += takes(&rows, &job->request->settings[i]);
    return count;
}

/* A form_picker: the form that takes the most settings, or else that of `like`, or the usual. */
static const struct field *pick_form(const struct field *one_of, const void *context)
{
    const struct job *job = context;
    bool start_afresh = !job->like || (one_of->by_turns && job->position_change == POSITION_SET);
    const struct field *best = start_afresh ? one_of->forms[0] : layout_form_of(one_of, job->like);
    for (const struct field *const *form = one_of->forms; *form; form++)
        if (settings_taken(job, *form) > settings_taken(job, best))
            best = *form;
    return best;
}

static bool settle_position(struct job *job, struct refusal *refusal)
{
    const char *text = setting_of(job, POSITION_NAME);
    job->position_change = job->request->position_change;
    job->position = job->request->position;
    if (text && job->position_change == POSITION_KEEP) {
        job->position_change = same_name(text, "none") ? POSITION_NONE : POSITION_SET;
        return job->position_change == POSITION_NONE ||
               position_parse(text, &job->position, refusal);
    }
    if (job->position_change == POSITION_SET &&
        !(fabs(job->position.latitude_deg) <= 90 && fabs(job->position.longitude_deg) <= 180))
        return refuse(refusal, "the position %g,%g is not on the globe", job->position.latitude_deg,
                      job->position.longitude_deg);
    return true;
}

/* NULL with a refusal. */
static const struct protocol *find_protocol(const struct job *job, struct refusal *refusal)
{
    const char *name = job->request->protocol;
    if (name && !job->like && protocol_named(name))
        return protocol_named(name);
    if (!name && job->like && identity_is_trusted(job->like))
        return job->like->protocol;

    if (!name == !job->like)
        refuse(refusal, "give either a protocol or a message to be like, and not both");
    else if (name)
        refuse(refusal, "there is no protocol \"%.60s\"; rx406 encode --help lists them", name);
    else
        refuse(refusal, "the message to be like is beyond correction; check its digits");
    return NULL;
}

/* The same, but a user protocol gains a position by turning into its user-location form. */
static const struct protocol *settle_protocol(const struct job *job, struct refusal *refusal)
{
    const struct protocol *plain = find_protocol(job, refusal);
    if (!plain || job->position_change != POSITION_SET ||
        has_position_rows(plain->layout, NULL, NULL))
        return plain;

    const struct protocol *located = protocol_named(phrase_of("%s_location", plain->name).text);
    if (!located)
        refuse(refusal, "%s has no position; leave it out", plain->name);
    return located;
}

static bool refuse_setting(const struct job *job, const struct field_setting *setting,
                           struct refusal *refusal)
{
    struct parameters parameters;
    struct phrase names = {""};
    protocol_parameters(job->protocol, &parameters);
    for (int i = 0; i < parameters.count; i++) {
        const struct parameter *parameter = &parameters.item[i];
        if (same_name(parameter->name, setting->name))
            return refuse(refusal,
                          "%s cannot be \"%.40s\" here: it takes %s, and the other fields given "
                          "must go with it",
                          parameter->name, setting->value, parameter->syntax.text);
        phrase_add_item(&names, parameter->name, i, parameters.count, "and");
    }
    return refuse(refusal, "%s has no field \"%.40s\"; it has %s", job->protocol->name,
                  setting->name, names.text);
}

static bool check_settings(const struct job *job, struct refusal *refusal)
{
    for (int i = 0; i < job->request->setting_count; i++) {
        const struct field_setting *setting = &job->request->settings[i];
        for (int k = 0; k < i; k++)
            if (same_name(job->request->settings[k].name, setting->name))
                return refuse(refusal, "%.40s is given twice; keep one", setting->name);
        if (!same_name(setting->name, POSITION_NAME) && !takes(&job->rows, setting))
            return refuse_setting(job, setting, refusal);
    }
    if (job->position_change == POSITION_SET &&
        !has_position_rows(job->protocol->layout, pick_form, job))
        return refuse(refusal, "this form of %s has no position; leave it out",
                      job->protocol->name);
    return true;
}

/* Whether `like` has trusted bits for the same field. */
static bool like_has(const struct job *job, const struct field *row)
{
    for (int i = 0; job->like && i < job->like->field_count; i++) {
        const struct field *field = job->like->fields[i];
        if (field->first == row->first && field->last == row->last && field->type == row->type &&
            strcmp(field->label, row->label) == 0)
            return field_trust(field, job->like) == BIT_TRUSTED;
    }
    return false;
}

static void copy_from_like(const struct job *job, const struct field *row, struct message *draft)
{
    bits_put(draft->bits, row->first, row->last, field_code(row, job->like));
}

static bool has_fix(const struct job *job)
{
    if (job->position_change == POSITION_KEEP)
        return job->like && job->like->has_position;
    return job->position_change == POSITION_SET;
}

/* A 15-digit second-generation ID ends inside the vessel ID. A preset would change the beacon. */
static bool like_has_only_part(const struct job *job, const struct field *row)
{
    return job->like && job->like->id_only && field_trust(row, job->like) == BIT_ABSENT &&
           field_code(row, job->like) != 0;
}

static bool write_value(const struct job *job, const struct field *row, struct message *draft,
                        struct refusal *refusal)
{
    const char *text = setting_of(job, row->name);
    bool outdated = row->preset_with_fix && job->like && job->like->has_position != has_fix(job);
    if (!text && !outdated && like_has(job, row)) {
        copy_from_like(job, row, draft);
        return true;
    }
    if (!text && !like_has_only_part(job, row))
        text = row->preset_with_fix && has_fix(job) ? row->preset_with_fix : row->preset;
    if (!text)
        return refuse(refusal, "%s needs %s (%s): %s", job->protocol->name, row->name, row->label,
                      field_syntax(row).text);
    return field_write(row, text, job->request->allow_errors, draft, refusal);
}

static bool write_row(const struct job *job, const struct field *row, struct message *draft,
                      struct refusal *refusal)
{
    /* Wrong fixed bits are mended, unless that would make it another beacon. */
    if (row->type == FIELD_FIXED && like_has(job, row) &&
        identity_has_bit(draft->generation, row->first))
        copy_from_like(job, row, draft);
    else if (row->type == FIELD_FIXED || row->type == FIELD_CODE)
        bits_put(draft->bits, row->first, row->last, field_pattern(row));
    else if (row->name && row->first && !row->aside && !write_value(job, row, draft, refusal))
        return false;

    if (row->type == FIELD_COUNTRY)
        draft->country_code = (int)field_code(row, draft);
    return true;
}

static void write_position(const struct job *job, struct message *draft)
{
    const struct position *position = job->like ? &job->like->position : NULL;
    if (job->position_change == POSITION_SET)
        position = &job->position;
    coordinates_write(&job->rows, has_fix(job) ? position : NULL, draft->bits);

    /* A position that is kept keeps its bits, even if they follow an older rule. */
    bool keep_bits = job->position_change == POSITION_KEEP;
    for (int i = 0; i < job->rows.count; i++)
        keep_bits &= !field_is_position(job->rows.row[i]) || like_has(job, job->rows.row[i]);
    for (int i = 0; keep_bits && i < job->rows.count; i++)
        if (field_is_position(job->rows.row[i]))
            copy_from_like(job, job->rows.row[i], draft);
}

/* Adds the sync and the BCH codes, and returns the message's length. */
static int write_frame(uint8_t *bits, int generation, bool self_test)
{
    if (generation == 2) {
        bch_encode(&bch_gen2, bits);
        return MESSAGE_GEN2_BITS;
    }
    bits_put(bits, 1, MESSAGE_SYNC_BITS, self_test ? MESSAGE_SYNC_SELF_TEST : MESSAGE_SYNC_NORMAL);
    bch_encode(&bch_gen1_first, bits + bch_gen1_first.first_bit - 1);
    if (!bits[MESSAGE_FORMAT_BIT - 1])
        return MESSAGE_SHORT_BITS;
    if (message_defines_second_bch(bits))
        bch_encode(&bch_gen1_second, bits + bch_gen1_second.first_bit - 1);
    return MESSAGE_LONG_BITS;
}

static bool like_has_finding(const struct job *job, const struct finding *finding)
{
    for (int i = 0; job->like && i < job->like->finding_count; i++)
        if (job->like->findings[i].code == finding->code &&
            job->like->findings[i].first_bit == finding->first_bit)
            return true;
    return false;
}

static bool check_result(const struct job *job, const struct message *result,
                         struct refusal *refusal)
{
    if (job->request->allow_errors)
        return true;
    if (!job->like && result->protocol != job->protocol)
        return refuse(refusal, "these values would make it a message of %s; choose others",
                      result->protocol->name);
    for (int i = 0; i < result->finding_count; i++) {
        const struct finding *finding = &result->findings[i];
        if (finding->severity == SEVERITY_ERROR && !like_has_finding(job, finding))
            return refuse(refusal, "the message would break a rule (%s). %s", finding->code,
                          finding->text);
    }
    return true;
}

bool message_encode(const struct message_request *request, struct message *message,
                    struct refusal *refusal)
{
    struct job job = {.request = request, .like = request->like};
    if (!settle_position(&job, refusal))
        return false;
    job.protocol = settle_protocol(&job, refusal);
    if (!job.protocol)
        return false;
    layout_rows(job.protocol->layout, pick_form, &job, &job.rows);
    if (!check_settings(&job, refusal))
        return false;

    int generation = job.protocol->generation;
    struct message draft = {.generation = generation};
    for (int i = 0; i < job.rows.count; i++)
        if (!write_row(&job, job.rows.row[i], &draft, refusal))
            return false;
    write_position(&job, &draft);
    int bit_count = write_frame(draft.bits, generation, request->self_test);

    struct message result = {
        .generation = generation,
        .mode_known = true,
        .self_test = request->self_test,
    };
    message_read_typed(&result, draft.bits, 1, bit_count);
    if (!check_result(&job, &result, refusal))
        return false;
    *message = result;
    return true;
}
