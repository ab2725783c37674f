/* Starting a hook's program, and waiting for it. */
#include "rxd/output/program.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "rxd/base/utc.h"

#define STOP_GRACE_S 1.0

enum {
    CHECK_INTERVAL_MS = 10
};

bool program_check(const char *path, struct error *error)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return fail(error,
                    "cannot run %s: %s; give a program's whole path, and put any arguments in a "
                    "script",
                    path, strerror(errno));
    if (!S_ISREG(status.st_mode) || access(path, X_OK) != 0)
        return fail(error, "%s is not a program that we may run; try chmod +x", path);
    return true;
}

/* A file in memory, where a pipe would make us wait for a program that does not read. */
static int open_input(const char *line)
{
    int fd = memfd_create("record", MFD_CLOEXEC);
    if (fd >= 0 && (dprintf(fd, "%s\n", line) < 0 || lseek(fd, 0, SEEK_SET) != 0)) {
        close(fd);
        return -1;
    }
    return fd;
}

/* Ours and one more, but for those by which a program could speak to systemd in our name. */
static char **make_environment(const char *variable)
{
    size_t count = 0;
    while (environ[count])
        count++;
    char **environment = calloc(count + 2, sizeof *environment);
    if (!environment)
        return NULL;
    char **next = environment;
    *next++ = (char *)variable;
    for (char **each = environ; *each; each++)
        if (strstr(*each, "NOTIFY_SOCKET=") != *each && strstr(*each, "WATCHDOG_") != *each)
            *next++ = *each;
    return environment;
}

/* The program gets a process group of its own, and none of our files or ways with signals. */
static int spawn(const char *path, int input_fd, char **environment, pid_t *pid)
{
    sigset_t none;
    sigset_t all;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK |
                                              POSIX_SPAWN_SETSIGDEF);

    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    int result = ENOMEM;
    if (posix_spawn_file_actions_adddup2(&files, input_fd, STDIN_FILENO) == 0 &&
        posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO) == 0 &&
        posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1) == 0)
        result = posix_spawn(pid, path, &files, &attributes, (char *[]){(char *)path, NULL},
                             environment);
    posix_spawn_file_actions_destroy(&files);
    posix_spawnattr_destroy(&attributes);
    return result;
}

static bool start(const struct program_call *call, pid_t *pid, struct error *error)
{
    char **environment = make_environment(call->variable);
    int input_fd = environment ? open_input(call->input) : -1;
    int result = input_fd < 0 ? errno : spawn(call->path, input_fd, environment, pid);
    if (input_fd >= 0)
        close(input_fd);
    free(environment);
    if (result == 0)
        return true;
    return fail(error, "cannot run %s: %s%s", call->path, strerror(result),
                result == ENOEXEC || result == ENOENT
                    ? "; a script needs a first line such as #!/bin/sh, and Unix line endings"
                    : "");
}

static enum program_result judge_exit(const char *path, int status, struct error *error)
{
    if (WIFSIGNALED(status))
        fail(error, "%s died: %s", path, strsignal(WTERMSIG(status)));
    else if (WEXITSTATUS(status) != 0)
        fail(error, "%s exited with status %d", path, WEXITSTATUS(status));
    else
        return PROGRAM_SUCCEEDED;
    return PROGRAM_FAILED;
}

enum program_result program_run(const struct program_call *call, struct error *error)
{
    pid_t pid = 0;
    if (!start(call, &pid, error))
        return PROGRAM_FAILED;

    double limit_s = monotonic_s() + call->timeout_s;
    double deadline_s = limit_s;
    int status = 0;
    while (monotonic_s() < deadline_s) {
        if (waitpid(pid, &status, WNOHANG) != 0)
            return judge_exit(call->path, status, error);
        if (*call->stopping)
            deadline_s = fmin(deadline_s, monotonic_s() + STOP_GRACE_S);
        poll(NULL, 0, CHECK_INTERVAL_MS);
    }
    kill(-pid, SIGKILL);
    waitpid(pid, &status, 0);
    if (deadline_s < limit_s)
        return PROGRAM_CUT_SHORT;
    fail(error, "%s was killed after %g s; make it quicker, or raise --hook-timeout", call->path,
         call->timeout_s);
    return PROGRAM_FAILED;
}
