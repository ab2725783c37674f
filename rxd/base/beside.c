/* Asks the kernel where the program is, since argv[0] and PATH may say anything. */
#include "rxd/base/beside.h"

#include <string.h>
#include <unistd.h>

#include "rxd/base/text.h"

bool find_beside_program(const char *relative, char path[PATH_MAX])
{
    ssize_t length = readlink("/proc/self/exe", path, PATH_MAX - 1);
    path[length > 0 ? length : 0] = '\0';
    char *slash = strrchr(path, '/');
    if (!slash)
        return false;
    slash[1] = '\0';
    return text_append(path, PATH_MAX, "%s", relative) && access(path, F_OK) == 0;
}
