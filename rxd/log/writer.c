/* The queue between reception and the disk. */
#include "rxd/log/writer.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "rxd/base/diagnostics.h"
#include "rxd/log/incidents.h"
#include "rxd/log/packing.h"

enum {
    EVIDENCE_LIMIT_BYTES = 16 << 20, /* in the queue; records beyond it wait without theirs */
    RETRY_S = 1,
};

struct entry {
    struct entry *next;
    bool is_record;
    bool delay_told;
    union {
        struct record record;
        struct incident incident;
    };
    struct packed_evidence evidence;
};

struct log_writer {
    struct log *log;
    enum log_pace pace;
    pthread_t thread;
    log_delay_listener *tell_delay;
    void *delay_context;

    pthread_mutex_t mutex; /* guards the rest */
    pthread_cond_t changed;
    struct entry *first;
    struct entry **last_link;
    size_t evidence_bytes;
    bool stopping;
    struct log_health health;
};

static void free_entry(struct entry *entry)
{
    if (entry)
        evidence_release(&entry->evidence);
    free(entry);
}

static bool has_room_for_evidence(const struct log_writer *writer)
{
    return writer->evidence_bytes < EVIDENCE_LIMIT_BYTES;
}

static bool has_room(const struct log_writer *writer)
{
    return writer->health.queued < LOG_WRITER_QUEUE_LIMIT;
}

static void tell_of_delay(const struct log_writer *writer, struct entry *entry)
{
    if (writer->tell_delay && entry->is_record && !entry->delay_told)
        writer->tell_delay(writer->delay_context, &entry->record);
    entry->delay_told = true;
}

/* Takes over `entry`, which is NULL if there was no memory for it. */
static void enqueue(struct log_writer *writer, struct entry *entry)
{
    pthread_mutex_lock(&writer->mutex);
    while (writer->pace == LOG_WAIT && writer->health.ok &&
           !(has_room(writer) && has_room_for_evidence(writer)))
        pthread_cond_wait(&writer->changed, &writer->mutex);

    if (entry && has_room(writer)) {
        if (!has_room_for_evidence(writer) && evidence_size(&entry->evidence)) {
            evidence_release(&entry->evidence);
            writer->health.evidence_dropped++;
        }
        writer->evidence_bytes += evidence_size(&entry->evidence);
        writer->health.queued++;
        *writer->last_link = entry;
        writer->last_link = &entry->next;
        pthread_cond_broadcast(&writer->changed);
    } else {
        writer->health.dropped++;
        if (entry)
            tell_of_delay(writer, entry);
        free_entry(entry);
    }
    pthread_mutex_unlock(&writer->mutex);
}

static void take_record(void *context, const struct record *record, const struct evidence *evidence)
{
    struct entry *entry = malloc(sizeof *entry);
    if (entry)
        *entry = (struct entry){
            .is_record = true, .record = *record, .evidence = evidence_pack(evidence)};
    enqueue(context, entry);
}

static void take_incident(void *context, const struct incident *incident)
{
    struct entry *entry = malloc(sizeof *entry);
    if (entry)
        *entry = (struct entry){.incident = *incident};
    enqueue(context, entry);
}

enum outcome {
    WRITTEN,
    WRITTEN_BARE, /* without its evidence: the disk is all but full */
    NOT_WRITTEN,
};

static enum outcome write_entry(struct log *log, struct entry *entry, struct error *error)
{
    if (!entry->is_record)
        return log_add_incident(log, &entry->incident, error) ? WRITTEN : NOT_WRITTEN;
    if (log_add_packed(log, &entry->record, &entry->evidence, error))
        return WRITTEN;
    if (evidence_size(&entry->evidence) &&
        log_add_packed(log, &entry->record, &(struct packed_evidence){0}, error))
        return WRITTEN_BARE;
    return NOT_WRITTEN;
}

static void remove_first(struct log_writer *writer)
{
    struct entry *entry = writer->first;
    writer->first = entry->next;
    if (!writer->first)
        writer->last_link = &writer->first;
    writer->evidence_bytes -= evidence_size(&entry->evidence);
    writer->health.queued--;
    free_entry(entry);
}

static void account(struct log_writer *writer, enum outcome outcome, const struct error *problem)
{
    struct log_health *health = &writer->health;
    health->ok = outcome == WRITTEN;
    health->problem = *problem;
    health->failed_writes += outcome != WRITTEN;
    health->evidence_dropped += outcome == WRITTEN_BARE;
    if (outcome != NOT_WRITTEN) {
        health->records += writer->first->is_record;
        health->incidents += !writer->first->is_record;
        remove_first(writer);
    } else {
        for (struct entry *entry = writer->first; entry; entry = entry->next)
            tell_of_delay(writer, entry);
    }
    pthread_cond_broadcast(&writer->changed);
}

static void wait_to_retry(struct log_writer *writer)
{
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_sec += RETRY_S;
    while (!writer->stopping &&
           pthread_cond_timedwait(&writer->changed, &writer->mutex, &until) == 0)
        continue;
}

/* One line as trouble starts and one as it ends, however long it lasts. */
static void tell_of_change(bool was_ok, enum outcome outcome, const struct error *problem)
{
    if (was_ok && outcome != WRITTEN)
        say_error("%s", problem->text);
    if (!was_ok && outcome == WRITTEN)
        say_note("the log can be written again");
}

static void *write_queue(void *context)
{
    struct log_writer *writer = context;
    pthread_mutex_lock(&writer->mutex);
    while (writer->first || !writer->stopping) {
        struct entry *entry = writer->first;
        if (!entry) {
            pthread_cond_wait(&writer->changed, &writer->mutex);
            continue;
        }
        bool last_try = writer->stopping;
        bool was_ok = writer->health.ok;
        pthread_mutex_unlock(&writer->mutex);

        struct error problem = {""};
        enum outcome outcome = write_entry(writer->log, entry, &problem);
        tell_of_change(was_ok, outcome, &problem);

        pthread_mutex_lock(&writer->mutex);
        account(writer, outcome, &problem);
        if (outcome == NOT_WRITTEN && last_try)
            break;
        if (outcome == NOT_WRITTEN)
            wait_to_retry(writer);
    }
    pthread_mutex_unlock(&writer->mutex);
    return NULL;
}

struct log_writer *log_writer_create(struct log *log, enum log_pace pace, struct error *error)
{
    struct log_writer *writer = malloc(sizeof *writer);
    if (!writer) {
        fail(error, "out of memory");
        return NULL;
    }
    *writer = (struct log_writer){
        .log = log,
        .pace = pace,
        .mutex = PTHREAD_MUTEX_INITIALIZER,
        .last_link = &writer->first,
        .health.ok = true,
    };
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&writer->changed, &attributes);
    pthread_condattr_destroy(&attributes);

    int result = pthread_create(&writer->thread, NULL, write_queue, writer);
    if (result == 0)
        return writer;
    fail(error, "cannot start the log's thread: %s", strerror(result));
    free(writer);
    return NULL;
}

bool log_writer_destroy(struct log_writer *writer, struct error *error)
{
    if (!writer)
        return true;
    pthread_mutex_lock(&writer->mutex);
    writer->stopping = true;
    pthread_cond_broadcast(&writer->changed);
    pthread_mutex_unlock(&writer->mutex);
    pthread_join(writer->thread, NULL);

    uint64_t lost = writer->health.dropped + (uint64_t)writer->health.queued;
    if (lost)
        fail(error, "%llu records or incidents never reached the log: %s", (unsigned long long)lost,
             writer->health.ok ? "its disk was full or too slow for a time"
                               : writer->health.problem.text);
    while (writer->first)
        remove_first(writer);
    pthread_cond_destroy(&writer->changed);
    free(writer);
    return lost == 0;
}

void log_writer_tell_delays(struct log_writer *writer, log_delay_listener *tell, void *context)
{
    writer->tell_delay = tell;
    writer->delay_context = context;
}

struct pipeline_sink log_writer_sink(struct log_writer *writer)
{
    return (struct pipeline_sink){
        .record = take_record, .incident = take_incident, .context = writer};
}

void log_writer_get_health(struct log_writer *writer, struct log_health *health)
{
    pthread_mutex_lock(&writer->mutex);
    *health = writer->health;
    pthread_mutex_unlock(&writer->mutex);
    if (health->ok && health->queued == LOG_WRITER_QUEUE_LIMIT && writer->pace == LOG_NEVER_WAIT)
        health->ok = fail(&health->problem, "the log's disk does not keep up; check it");
}
