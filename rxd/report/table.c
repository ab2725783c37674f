/* The rows of the summary table F.1, and what fills each. */
#include "rxd/report/table.h"

#include <stdlib.h>
#include <string.h>

#include "rxd/base/text.h"

enum row_kind {
    ROW_SECTION,
    ROW_GEN2_SECTION, /* another title for the section just begun */
    ROW_LINE,         /* `text` says what it needs; without a text it is left out when empty */
    ROW_SELF_TEST,    /* the same, from the self-tests */
    ROW_CONDITION,    /* a whole test, whose results are a column */
    ROW_NOT_RADIO,
    ROW_TCXO,
};

#define NOT_MEASURED "Not measured"
#define NEEDS(what)  "Needs " what

/* clang-format off */
static const struct layout {
    enum row_kind kind;
    int index; /* a line or a condition */
    const char *text;
} layout[] = {
    {ROW_SECTION, 0, "1 Power output"},
    {ROW_LINE, QUANTITY_POWER_DBM, NEEDS("a power calibration")},
    {ROW_LINE, QUANTITY_POWER_DBFS, NULL},
    {ROW_LINE, QUANTITY_POWER_RISE_MS, NOT_MEASURED},
    {ROW_LINE, QUANTITY_POWER_FALL_MS, NOT_MEASURED},
    {ROW_LINE, QUANTITY_POWER_BEFORE_DBC, NOT_MEASURED},
    {ROW_SECTION, 0, "2 Digital message"},
    {ROW_LINE, SERIES_FAULTY_MESSAGES, NULL},
    {ROW_LINE, SERIES_POSITION_ERROR_M, NEEDS("an encoded position and a position mark")},
    {ROW_SECTION, 0, "3 Message generator"},
    {ROW_LINE, SERIES_REPETITION_MEAN_S, NEEDS("19 successive bursts")},
    {ROW_LINE, SERIES_REPETITION_MIN_S, NULL},
    {ROW_LINE, SERIES_REPETITION_MAX_S, NULL},
    {ROW_LINE, SERIES_REPETITION_SPREAD_S, NULL},
    {ROW_LINE, SERIES_REPETITION_STDDEV_S, NULL},
    {ROW_LINE, SERIES_MISSING_BURSTS, NULL},
    {ROW_LINE, QUANTITY_BIT_RATE_BPS, NOT_MEASURED},
    {ROW_LINE, QUANTITY_CHIP_RATE_CPS, NOT_MEASURED},
    {ROW_LINE, QUANTITY_CHIP_DRIFT_CPS_PER_S, NOT_MEASURED},
    {ROW_LINE, QUANTITY_PREAMBLE_CHIP_RATE_CPS, NOT_MEASURED},
    {ROW_LINE, QUANTITY_PREAMBLE_CHIP_DRIFT_CPS_PER_S, NOT_MEASURED},
    {ROW_LINE, QUANTITY_DURATION_MS, NOT_MEASURED},
    {ROW_LINE, QUANTITY_CARRIER_MS, NOT_MEASURED},
    {ROW_LINE, SERIES_FIRST_BURST_DELAY_S, NEEDS("an activation mark")},
    {ROW_SECTION, 0, "4 Modulation"},
    {ROW_LINE, SERIES_INVERTED_BURSTS, NULL},
    {ROW_LINE, QUANTITY_RISE_TIME_US, NOT_MEASURED},
    {ROW_LINE, QUANTITY_FALL_TIME_US, NOT_MEASURED},
    {ROW_LINE, QUANTITY_PHASE_POSITIVE_RAD, NOT_MEASURED},
    {ROW_LINE, QUANTITY_PHASE_NEGATIVE_RAD, NOT_MEASURED},
    {ROW_LINE, QUANTITY_SYMMETRY, NOT_MEASURED},
    {ROW_LINE, QUANTITY_IQ_OFFSET_CHIPS, NOT_MEASURED},
    {ROW_LINE, QUANTITY_IQ_IMBALANCE_PERCENT, NOT_MEASURED},
    {ROW_LINE, QUANTITY_EVM_PERCENT, NOT_MEASURED},
    {ROW_SECTION, 0, "5 Frequency"},
    {ROW_LINE, QUANTITY_FREQUENCY_HZ, NEEDS("the receiver's centre frequency")},
    {ROW_LINE, QUANTITY_FREQUENCY_CHANGE_HZ, NOT_MEASURED},
    {ROW_LINE, SERIES_NOMINAL_FREQUENCY_HZ, NEEDS("18 bursts")},
    {ROW_LINE, SERIES_SHORT_TERM_STABILITY, NEEDS("18 bursts")},
    {ROW_LINE, SERIES_SLOPE_PER_MIN, NEEDS("18 bursts")},
    {ROW_LINE, SERIES_RESIDUAL, NEEDS("18 bursts")},
    {ROW_SECTION, 0, "6 Spurious emissions"},
    {ROW_LINE, QUANTITY_MASK_MARGIN_DB, NOT_MEASURED},
    {ROW_SECTION, 0, "7 VSWR check"},
    {ROW_CONDITION, CONDITION_MISMATCH, "Into a mismatched load"},
    {ROW_SECTION, 0, "8 Self-test and GNSS self-test"},
    {ROW_SELF_TEST, SERIES_FAULTY_MESSAGES, NEEDS("a self-test")},
    {ROW_LINE, SERIES_SELF_TEST_BURSTS, NEEDS("an activation mark before each self-test")},
    {ROW_SELF_TEST, QUANTITY_DURATION_MS, NULL},
    {ROW_SELF_TEST, QUANTITY_FREQUENCY_HZ, NULL},
    {ROW_SELF_TEST, QUANTITY_POWER_DBM, NULL},
    {ROW_SELF_TEST, SERIES_POSITION_ERROR_M, NULL},
    {ROW_SELF_TEST, -1, NULL}, /* any other line that a self-test did not pass */
    {ROW_NOT_RADIO, 0, "Indications and duration"},
    {ROW_SECTION, 0, "9 Thermal shock"},
    {ROW_CONDITION, CONDITION_THERMAL_SHOCK, "Frequency, power and message"},
    {ROW_SECTION, 0, "10 Operating lifetime"},
    {ROW_CONDITION, CONDITION_LIFETIME, "Frequency, power and message"},
    {ROW_LINE, SERIES_LIFETIME_H, NULL},
    {ROW_LINE, SERIES_END_OF_LIFE_POWER_DBM, NULL},
    {ROW_SECTION, 0, "11 Temperature gradient"},
    {ROW_CONDITION, CONDITION_GRADIENT, "Frequency, power and message"},
    {ROW_LINE, SERIES_STEADY_SLOPE_PER_MIN, NULL},
    {ROW_LINE, SERIES_RAMP_SLOPE_PER_MIN, NULL},
    {ROW_SECTION, 0, "12 Oscillator ageing"},
    {ROW_NOT_RADIO, 0, "Change over five years"},
    {ROW_TCXO, 0, "TCXO fast-track analysis"},
    {ROW_SECTION, 0, "13, 19 Continuous transmission"},
    {ROW_NOT_RADIO, 0, "Design that prevents it"},
    {ROW_LINE, SERIES_STUCK_CARRIERS, NULL},
    {ROW_SECTION, 0, "14 to 16 Satellite, antenna, coding"},
    {ROW_NOT_RADIO, 0, "Satellite test"},
    {ROW_NOT_RADIO, 0, "Antenna and EIRP"},
    {ROW_NOT_RADIO, 0, "Coding software's other protocols"},
    {ROW_SECTION, 0, "17 Navigation"},
    {ROW_LINE, SERIES_ACQUISITION_TIME_S, NEEDS("an activation mark and a position mark")},
    {ROW_LINE, SERIES_UPDATE_INTERVAL_S, NEEDS("a second position mark")},
    {ROW_LINE, SERIES_UPDATE_DELAY_S, NULL},
    {ROW_LINE, SERIES_LAST_VALID_POSITION_MIN, NEEDS("a mark that navigation was removed")},
    {ROW_LINE, SERIES_UNCLEARED_POSITIONS, NEEDS("an activation after navigation was removed")},
    {ROW_SECTION, 0, "18 Return link"},
    {ROW_LINE, SERIES_RLS_ACKNOWLEDGEMENT_S, NEEDS("an RLS beacon and a return-message mark")},
    {ROW_LINE, SERIES_RLS_REVERSALS, NULL},
    {ROW_NOT_RADIO, 0, "Indications and listening times"},
    {ROW_SECTION, 0, "20 ELT(DT) schedule"},
    {ROW_GEN2_SECTION, 0, "20 Repetition schedule"},
    {ROW_LINE, SERIES_PHASE1_INTERVAL_S, NEEDS("a beacon that has phases, from activation")},
    {ROW_LINE, SERIES_PHASE1_BURSTS, NULL},
    {ROW_LINE, SERIES_PHASE2_INTERVAL_S, NULL},
    {ROW_LINE, SERIES_PHASE2_BURSTS, NULL},
    {ROW_LINE, SERIES_PHASE2_MIN_S, NULL},
    {ROW_LINE, SERIES_PHASE2_MAX_S, NULL},
    {ROW_LINE, SERIES_PHASE2_STDDEV_S, NULL},
    {ROW_LINE, SERIES_PHASE3_INTERVAL_S, NULL},
    {ROW_LINE, SERIES_PHASE3_MIN_S, NULL},
    {ROW_LINE, SERIES_PHASE3_MAX_S, NULL},
    {ROW_LINE, SERIES_PHASE3_STDDEV_S, NULL},
    {ROW_LINE, SERIES_PHASE2_3LD_DELAY_S, NULL},
    {ROW_LINE, SERIES_PHASE3_3LD_DELAY_S, NULL},
    {ROW_LINE, SERIES_CANCELLATION_DELAY_S, NULL},
    {ROW_LINE, SERIES_CANCELLATION_INTERVAL_S, NULL},
    {ROW_LINE, SERIES_CANCELLATION_BURSTS, NULL},
    {ROW_SECTION, 0, "21 Beacon controls"},
    {ROW_NOT_RADIO, 0, "Operation of the controls"},
    {ROW_SECTION, 0, "Homer: national limits (unconfirmed)"},
    {ROW_LINE, QUANTITY_HOMER_FREQUENCY_HZ, NEEDS("a receiver on 121.5 MHz")},
    {ROW_LINE, QUANTITY_HOMER_POWER_DBM, NULL},
    {ROW_LINE, QUANTITY_HOMER_POWER_DBFS, NULL},
    {ROW_LINE, QUANTITY_HOMER_DEPTH_PERCENT, NULL},
    {ROW_LINE, QUANTITY_HOMER_LOW_HZ, NULL},
    {ROW_LINE, QUANTITY_HOMER_HIGH_HZ, NULL},
    {ROW_LINE, QUANTITY_HOMER_RANGE_HZ, NULL},
    {ROW_LINE, QUANTITY_HOMER_PERIOD_S, NULL},
    {ROW_LINE, QUANTITY_HOMER_DUTY_PERCENT, NULL},
    {ROW_LINE, QUANTITY_HOMER_ON_AIR_PERCENT, NULL},
    {ROW_LINE, QUANTITY_HOMER_BREAK_S, NULL},
};
/* clang-format on */

enum {
    LAYOUT_COUNT = sizeof layout / sizeof *layout
};

struct building {
    const struct report *report;
    struct table *table;
    const char *section;
    enum waveform waveform;
};

static void add_row(struct building *building, struct table_row row)
{
    struct table *table = building->table;
    row.section = building->section;
    row.opens_section =
        table->row_count == 0 || table->rows[table->row_count - 1].section != row.section;
    if (table->row_count < TABLE_MAX_ROWS)
        table->rows[table->row_count++] = row;
}

static int note_number(struct table *table, const char *note)
{
    if (!note)
        return 0;
    for (int i = 0; i < table->note_count; i++)
        if (strcmp(table->notes[i], note) == 0)
            return i + 1;
    if (table->note_count == TABLE_MAX_NOTES)
        return 0;
    table->notes[table->note_count++] = note;
    return table->note_count;
}

static void add_line(struct building *building, int line, bool self_test, const char *need)
{
    const struct quantity_info *quantity = line_info(line);
    struct table_row row = {.description = quantity->description,
                            .quantity = quantity,
                            .self_test = self_test,
                            .limit = quantity->limit,
                            .remark = need};
    /* Where the generations share a line, its own limit is the first's. */
    if (building->waveform == WAVEFORM_GEN2 && quantity_belongs(quantity, WAVEFORM_GEN1))
        row.limit = NO_LIMIT;
    bool filled = false;
    for (int i = 0; i < building->report->column_count; i++) {
        const struct report_column *column = &building->report->columns[i];
        const struct result *result =
            self_test ? &column->self_test_results[line] : &column->results[line];
        if (result->count == 0)
            continue;
        if (!filled)
            row.limit = result->limit;
        filled = true;
        row.remark = NULL;
        row.cells[i] = (struct table_cell){
            .result = result,
            .note = note_number(building->table, result_note(result)),
            .has_own_limit = strcmp(figure_limit(quantity, result->limit).text,
                                    figure_limit(quantity, row.limit).text) != 0,
        };
    }
    if (filled || (need && quantity_belongs(quantity, building->waveform)))
        add_row(building, row);
}

static bool is_laid_out(enum row_kind kind, int line)
{
    for (int i = 0; i < LAYOUT_COUNT; i++)
        if (layout[i].kind == kind && layout[i].index == line)
            return true;
    return false;
}

static void add_other_self_test_misses(struct building *building)
{
    const struct report *report = building->report;
    for (int line = 0; line < LINE_COUNT; line++) {
        enum verdict worst = VERDICT_NOT_JUDGED;
        for (int i = 0; i < report->column_count; i++)
            worst = verdict_worst(worst, report->columns[i].self_test_results[line].verdict);
        if (worst > VERDICT_PASS && !is_laid_out(ROW_SELF_TEST, line) &&
            !quantity_belongs(line_info(line), WAVEFORM_HOMER))
            add_line(building, line, true, NULL);
    }
}

static const char *remark_for(const struct report *report, const struct layout *entry)
{
    if (entry->kind == ROW_NOT_RADIO)
        return "Radio cannot show this";
    if (entry->kind == ROW_TCXO)
        return report->has_tcxo ? "See its own table"
                                : NEEDS("a gradient run and the oscillator maker's figures");
    for (int i = 0; i < report->column_count; i++)
        if (report->columns[i].name == condition_names[entry->index])
            return "See this condition's column";
    return NEEDS("a run under this condition");
}

static enum waveform waveform_of(const struct report *report)
{
    for (size_t i = 0; i < report->part_count; i++)
        if (report->parts[i].series.waveform == WAVEFORM_GEN2)
            return WAVEFORM_GEN2;
    return WAVEFORM_GEN1;
}

struct table *table_create(const struct report *report)
{
    struct building building = {report, calloc(1, sizeof *building.table), NULL,
                                waveform_of(report)};
    if (!building.table)
        return NULL;
    for (const struct layout *entry = layout; entry < layout + LAYOUT_COUNT; entry++) {
        if (entry->kind == ROW_SECTION)
            building.section = entry->text;
        else if (entry->kind == ROW_GEN2_SECTION)
            building.section = building.waveform == WAVEFORM_GEN2 ? entry->text : building.section;
        else if (entry->index < 0)
            add_other_self_test_misses(&building);
        else if (entry->kind == ROW_LINE || entry->kind == ROW_SELF_TEST)
            add_line(&building, entry->index, entry->kind == ROW_SELF_TEST, entry->text);
        else
            add_row(&building, (struct table_row){.description = entry->text,
                                                  .limit = NO_LIMIT,
                                                  .remark = remark_for(report, entry)});
    }
    return building.table;
}

struct figure column_title(const struct report_column *column)
{
    struct figure title = {""};
    struct limit temperature_c = column->temperature_c;
    text_copy(title.text, sizeof title.text, column->name);
    char *underscore = strchr(title.text, '_');
    if (underscore)
        *underscore = ' ';
    if (temperature_c.min == temperature_c.max)
        text_append(title.text, sizeof title.text, ", %g °C", temperature_c.min);
    else if (limit_exists(temperature_c))
        text_append(title.text, sizeof title.text, ", %g to %g °C", temperature_c.min,
                    temperature_c.max);
    text_append(title.text, sizeof title.text, ", %zu burst%s", column->bursts,
                column->bursts == 1 ? "" : "s");
    return title;
}
