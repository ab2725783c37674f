/* Reads a plan, and joins it with the options and the site's settings. */
#include "rxd/verify/plan.h"

#include <fnmatch.h>
#include <string.h>
#include <unistd.h>

#include "decoder/protocol.h"
#include "rxd/base/beside.h"
#include "rxd/base/text.h"
#include "rxd/verify/plan_rows.h"

#define STEPS_KEY    "navigation"
#define SPARE_S      60.0 /* to switch the beacon on */
#define EACH_BURST_S 55.0 /* a little over the longest period of C/S T.001 2.2.1 */

static bool names_a_protocol(const char *pattern)
{
    for (int i = 0; protocol_at(i); i++)
        if (fnmatch(pattern, protocol_at(i)->name, 0) == 0)
            return true;
    return false;
}

static bool check_step(const struct step *step, struct error *error)
{
    if (!step->place.given)
        return fail(error, "a step needs a position, such as \"51.36,1.39\" or \"none\"");
    return names_a_protocol(step->protocols) ||
           fail(error, "no protocol is called \"%s\"; \"rx406 encode --help\" lists them",
                step->protocols);
}

static bool read_step(struct plan *plan, const struct config_file *file,
                      const config_setting_t *setting, struct error *error)
{
    struct step *step = &plan->steps[plan->step_count++];
    options_preset(&step_options, step);
    const struct option_set sets[] = {{.group = &step_options, .config = step}, {0}};
    if (!config_file_apply(file, setting, sets, error))
        return false;
    if (!step->name[0])
        text_append(step->name, sizeof step->name, "%d", plan->step_count);
    return check_step(step, error) || config_file_blame(file, setting, error);
}

static bool read_steps(struct plan *plan, const struct config_file *file,
                       const config_setting_t *list, struct error *error)
{
    int count = config_setting_is_list(list) ? config_setting_length(list) : 0;
    if (count < 1 || count > PLAN_MAX_STEPS) {
        fail(error, "this takes 1 to %d steps; write it like ( { position = \"none\"; }, ... )",
             PLAN_MAX_STEPS);
        return config_file_blame(file, list, error);
    }
    for (int i = 0; i < count; i++)
        if (!read_step(plan, file, config_setting_get_elem(list, (unsigned)i), error))
            return false;
    return true;
}

bool plan_read(struct plan *plan, const struct config_file *file, struct error *error)
{
    options_preset(&plan_options, plan);
    plan->step_count = 0;
    config_setting_t *root = config_root_setting(&file->tree);
    if (config_setting_length(root) == 0)
        return fail(error, "%s: the plan is empty; give it at least a line such as bursts = 1;",
                    file->name);
    const config_setting_t *steps = config_setting_get_member(root, STEPS_KEY);
    if (steps && !read_steps(plan, file, steps, error))
        return false;
    (void)config_setting_remove(root, STEPS_KEY);
    const struct option_set sets[] = {{.group = &plan_options, .config = plan}, {0}};
    if (!config_file_apply(file, root, sets, error))
        return false;
    /* An empty list assigns nothing, yet it says that no line counts. */
    plan->checks.given = config_setting_get_member(root, "checks") != NULL;
    return true;
}

static bool find_shipped(const char *name, char path[PATH_MAX])
{
    static const char *const folders[] = {"../share/rx406/plans", "../contrib/plans",
                                          "../../contrib/plans"};
    for (size_t i = 0; i < sizeof folders / sizeof *folders; i++) {
        char relative[PATH_MAX] = "";
        if (text_append(relative, sizeof relative, "%s/%s.plan", folders[i], name) &&
            find_beside_program(relative, path))
            return true;
    }
    return false;
}

bool plan_load(struct plan *plan, const char *name, struct error *error)
{
    char shipped[PATH_MAX];
    bool is_bare = !strpbrk(name, "/.") && access(name, F_OK) != 0;
    if (is_bare && !find_shipped(name, shipped))
        return fail(error,
                    "there is no plan \"%.100s\"; name a file, or self-test, production or "
                    "navigation",
                    name);
    struct config_file file;
    if (!config_file_open(&file, is_bare ? shipped : name, error))
        return false;
    bool read = plan_read(plan, &file, error);
    config_file_close(&file);
    return read;
}

void plan_override(struct plan *plan, const struct plan *options, const struct option_row *row)
{
    for (const struct option_row *own = plan_options.rows; own->help; own++) {
        if (own != row)
            continue;
        void *field = (char *)plan + row->offset;
        const void *given = (const char *)options + row->offset;
        if (field != &plan->required && field != &plan->skipped) {
            memcpy(field, given, row->size);
            continue;
        }
        /* These two add to the plan's, so that naming one line cannot quietly undo others. */
        for (int kind = 0; kind < CHECK_KINDS; kind++)
            ((struct line_set *)field)->has[kind] |= ((const struct line_set *)given)->has[kind];
    }
}

bool plan_join_judge(struct plan *plan, const struct judge_config *site, struct error *error)
{
    plan->judge.inverted_sense = site->inverted_sense;
    if (plan->judge.channel_hz == 0)
        plan->judge.channel_hz = site->channel_hz;
    for (int line = 0; line < LINE_COUNT; line++) {
        struct tighter_limit *own = &plan->judge.tighter[line];
        if (!site->tighter[line].given)
            continue;
        own->limit = limit_narrowed(own->given ? own->limit : NO_LIMIT, site->tighter[line].limit);
        own->given = true;
        if (own->limit.min > own->limit.max)
            return fail(error,
                        "the plan's limit of %s lies outside that of --limit or the "
                        "settings; change one",
                        line_info(line)->key);
    }
    return true;
}

int plan_bursts(const struct plan *plan)
{
    return plan->bursts > 0 ? plan->bursts : 1;
}

double plan_timeout_s(const struct plan *plan)
{
    if (!isnan(plan->timeout_s))
        return plan->timeout_s;
    double timeout_s = SPARE_S + EACH_BURST_S * plan_bursts(plan);
    for (int i = 0; i < plan->step_count; i++)
        timeout_s += plan->steps[i].within_s + EACH_BURST_S;
    return timeout_s;
}
