/* Walks a libconfig tree and hands each setting to its row. */
#include "rxd/base/config_file.h"

#include <stdlib.h>
#include <string.h>

#include "rxd/base/config_text.h"
#include "rxd/base/text.h"
#include "rxd/base/text_file.h"

enum {
    KEY_SIZE = 128
};

static bool refuse_syntax(const struct config_file *file, const char *text, struct error *error)
{
    int line = config_error_line(&file->tree);
    const char *reason = config_error_text(&file->tree);
    if (reason && strstr(reason, "duplicate"))
        return fail(error, "%s:%d: this name is given twice; keep one, or join the two groups",
                    file->name, line);
    config_text_explain(text, &line, error);
    return fail_at(error, "%s:%d", file->name, line);
}

bool config_file_parse(struct config_file *file, const char *name, const char *text,
                       struct error *error)
{
    int line = 0;
    char *prepared = config_text_prepare(text, &line, error);
    if (!prepared)
        return fail_at(error, "%s:%d", name, line);
    *file = (struct config_file){.name = name};
    config_init(&file->tree);
    bool parsed = config_read_string(&file->tree, prepared) || refuse_syntax(file, text, error);
    free(prepared);
    if (!parsed)
        config_file_close(file);
    return parsed;
}

bool config_file_open(struct config_file *file, const char *path, struct error *error)
{
    char *text = text_read_file(path, CONFIG_FILE_LIMIT, error);
    bool parsed = text && config_file_parse(file, path, text, error);
    free(text);
    return parsed;
}

void config_file_close(struct config_file *file)
{
    config_destroy(&file->tree);
}

/* Writes the dotted name of `setting` below `top`. An element goes by the name of its list. */
static void name_below(const config_setting_t *top, const config_setting_t *setting,
                       char key[KEY_SIZE])
{
    key[0] = '\0';
    for (; setting && setting != top; setting = config_setting_parent(setting)) {
        char longer[KEY_SIZE] = "";
        if (!config_setting_name(setting))
            continue;
        text_append(longer, sizeof longer, "%s%s%s", config_setting_name(setting),
                    key[0] ? "." : "", key);
        text_copy(key, KEY_SIZE, longer);
    }
}

bool config_file_blame(const struct config_file *file, const config_setting_t *setting,
                       struct error *error)
{
    char key[KEY_SIZE];
    name_below(NULL, setting, key);
    if (key[0] == '\0')
        return fail_at(error, "%s", file->name);
    return fail_at(error, "%s:%u: %s", file->name, config_setting_source_line(setting), key);
}

static bool assign_value(const config_setting_t *setting, const struct option_row *row,
                         void *config, struct error *error)
{
    if (config_setting_is_aggregate(setting))
        return fail(error, "this takes one value, not a list or group; remove the brackets");
    const char *text = config_setting_get_string(setting);
    if (!text && (row->type == OPTION_TEXT || row->type == OPTION_PATH))
        return fail(error, "this takes text, not true or false; give it in double quotes");
    if (!text)
        text = config_setting_get_bool(setting) ? "true" : "false";
    if (!text_is_utf8(text))
        return fail(error, "the text is not UTF-8; save the file in that encoding");
    return option_assign(row, config, text, error);
}

bool config_file_assign(const struct config_file *file, const config_setting_t *setting,
                        const struct option_row *row, void *config, struct error *error)
{
    bool listed = config_setting_is_array(setting) || config_setting_is_list(setting);
    if (!row->repeats || !listed)
        return assign_value(setting, row, config, error) || config_file_blame(file, setting, error);
    for (int i = 0; i < config_setting_length(setting); i++)
        if (!assign_value(config_setting_get_elem(setting, (unsigned)i), row, config, error))
            return config_file_blame(file, setting, error);
    return true;
}

/* What the tables know of one key. */
struct lookup {
    const struct option_row *row;
    const struct option_set *set;
    const char *member;  /* a key inside it, if it names a group */
    const char *nearest; /* the key that was perhaps meant */
};

static const char *last_part(const char *key)
{
    const char *dot = strrchr(key, '.');
    return dot ? dot + 1 : key;
}

static struct lookup look_up(const struct option_set *sets, const char *key)
{
    struct lookup found = {0};
    struct suggestion whole = {.word = key};
    struct suggestion part = {.word = last_part(key)};
    size_t length = strlen(key);
    for (const struct option_set *set = sets; set->group; set++) {
        for (const struct option_row *row = set->group->rows; row->help; row++) {
            if (!row->key)
                continue;
            if (strcmp(row->key, key) == 0)
                return (struct lookup){.row = row, .set = set};
            if (!found.member && strncmp(row->key, key, length) == 0 && row->key[length] == '.')
                found.member = row->key + length + 1;
            const char *before = part.best;
            suggestion_offer(&whole, row->key);
            suggestion_offer(&part, last_part(row->key));
            if (row->name)
                suggestion_offer(&part, row->name);
            if (part.best != before)
                found.nearest = row->key;
        }
    }
    if (whole.best && (!part.best || whole.distance <= part.distance))
        found.nearest = whole.best;
    return found;
}

static bool refuse_key(const char *key, const struct lookup *found, struct error *error)
{
    if (found->member)
        return fail(error, "this is a group; write it like %s = { %s = ...; };", last_part(key),
                    found->member);
    if (!found->nearest)
        return fail(error, "unknown key; remove it, or see the manual for the keys");
    const char *name = last_part(found->nearest);
    if (name == found->nearest)
        return fail(error, "unknown key; did you mean \"%s\"%s?", name,
                    strchr(key, '.') ? ", outside any group" : "");
    return fail(error, "unknown key; did you mean \"%s\" in the group \"%.*s\"?", name,
                (int)(name - 1 - found->nearest), found->nearest);
}

static bool apply_setting(const struct config_file *file, const config_setting_t *setting,
                          const struct lookup *found, struct error *error)
{
    const struct option_set *set = found->set;
    if (!config_file_assign(file, setting, found->row, set->config, error))
        return false;
    if (file->complaint && set->group->check && !set->group->check(set->config, error) &&
        strcmp(error->text, file->complaint) == 0)
        return config_file_blame(file, setting, error);
    return true;
}

/* It goes no deeper than the keys of the tables do. NOLINTNEXTLINE(misc-no-recursion) */
static bool apply_members(const struct config_file *file, const config_setting_t *top,
                          const config_setting_t *group, const struct option_set *sets,
                          struct error *error)
{
    for (int i = 0; i < config_setting_length(group); i++) {
        const config_setting_t *setting = config_setting_get_elem(group, (unsigned)i);
        char key[KEY_SIZE];
        name_below(top, setting, key);
        struct lookup found = look_up(sets, key);
        bool applied = false;
        if (found.row)
            applied = apply_setting(file, setting, &found, error);
        else if (found.member && config_setting_is_group(setting))
            applied = apply_members(file, top, setting, sets, error);
        else
            applied = refuse_key(key, &found, error) || config_file_blame(file, setting, error);
        if (!applied)
            return false;
    }
    return true;
}

bool config_file_apply(const struct config_file *file, const config_setting_t *group,
                       const struct option_set *sets, struct error *error)
{
    if (config_setting_is_group(group))
        return apply_members(file, group, group, sets, error);
    fail(error, "this takes a group; write it like { name = value; }");
    return config_file_blame(file, group, error);
}

bool config_file_read(const char *path, const struct option_set *sets, const char *complaint,
                      struct error *error)
{
    struct config_file file;
    if (!config_file_open(&file, path, error))
        return false;
    file.complaint = complaint;
    bool applied = config_file_apply(&file, config_root_setting(&file.tree), sets, error);
    config_file_close(&file);
    return applied;
}
