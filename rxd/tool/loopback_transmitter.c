/* Starts tx406, and sees it end. */
#include "rxd/tool/loopback_transmitter.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "rxd/base/beside.h"

void transmitter_add(struct transmitter *transmitter, const char *format, ...)
{
    assert(transmitter->argument_count < TRANSMITTER_MAX_ARGUMENTS);
    va_list values;
    va_start(values, format);
    (void)vsnprintf(transmitter->arguments[transmitter->argument_count++],
                    TRANSMITTER_ARGUMENT_SIZE, format, values);
    va_end(values);
}

/* Returns 0, or an errno. */
static int spawn(struct transmitter *transmitter, char *path, int output)
{
    char *argv[TRANSMITTER_MAX_ARGUMENTS + 2] = {path};
    for (int i = 0; i < transmitter->argument_count; i++)
        argv[i + 1] = transmitter->arguments[i];
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    int result = ENOMEM;
    if (posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO) == 0 &&
        posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1) == 0)
        result = posix_spawn(&transmitter->pid, path, &files, NULL, argv, environ);
    posix_spawn_file_actions_destroy(&files);
    return result;
}

bool transmitter_start(struct transmitter *transmitter, int *samples, struct error *error)
{
    char path[PATH_MAX];
    if (!find_beside_program("tx406", path))
        return fail(error, "there is no tx406 beside this program; install both in one folder");
    int ends[2] = {-1, STDERR_FILENO};
    if (samples && pipe2(ends, O_CLOEXEC) != 0)
        return fail(error, "cannot make a pipe: %s", strerror(errno));
    int result = spawn(transmitter, path, ends[1]);
    if (samples) {
        *samples = ends[0];
        close(ends[1]);
        if (result != 0)
            close(ends[0]);
    }
    return result == 0 || fail(error, "cannot run %s: %s", path, strerror(result));
}

static void reap(struct transmitter *transmitter, int options)
{
    while (transmitter->pid > 0) {
        pid_t ended = waitpid(transmitter->pid, &transmitter->status, options);
        if (ended == 0)
            return;
        if (ended > 0 || errno != EINTR)
            transmitter->pid = 0;
    }
}

bool transmitter_is_running(struct transmitter *transmitter)
{
    reap(transmitter, WNOHANG);
    return transmitter->pid > 0;
}

void transmitter_wait(struct transmitter *transmitter)
{
    reap(transmitter, 0);
}

void transmitter_stop(struct transmitter *transmitter)
{
    if (transmitter->pid > 0)
        (void)kill(transmitter->pid, SIGTERM);
    transmitter_wait(transmitter);
}

bool transmitter_check(const struct transmitter *transmitter, struct error *error)
{
    if (WIFSIGNALED(transmitter->status))
        return fail(error, "tx406 was ended by signal %d", WTERMSIG(transmitter->status));
    return WEXITSTATUS(transmitter->status) == 0 ||
           fail(error, "tx406 refused or failed, as it says above");
}
