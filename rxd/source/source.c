/* The table of sources. */
#include "rxd/source/source.h"

#include <string.h>
#include <strings.h>

#include "rxd/base/text.h"

static const struct source_driver *const drivers[] = {
    &rtlsdr_driver,   &rtltcp_driver, &soapy_driver, &file_driver,
    &loopback_driver, &none_driver,   NULL,
};

bool source_config_set_file(struct source_config *config, const char *path, struct error *error)
{
    config->spec[0] = '\0';
    return text_append(config->spec, sizeof config->spec, "%s:%s", file_driver.name, path) ||
           fail(error, "the path is longer than %d bytes; use a shorter one", SOURCE_SPEC_SIZE - 6);
}

const struct source_driver *source_find_driver(const char *spec, const char **argument,
                                               struct error *error)
{
    size_t length = strcspn(spec, ":");
    *argument = spec + length + (spec[length] == ':');
    for (size_t i = 0; drivers[i]; i++)
        if (strlen(drivers[i]->name) == length && strncasecmp(spec, drivers[i]->name, length) == 0)
            return drivers[i];
    fail(error,
         "there is no source \"%.100s\"; use rtlsdr, rtlsdr:SERIAL, rtltcp:HOST:PORT, "
         "soapy:driver=NAME, file:PATH or loopback",
         spec);
    return NULL;
}

bool source_config_check(const struct source_config *config, struct error *error)
{
    const char *argument;
    const struct source_driver *driver = source_find_driver(config->spec, &argument, error);
    return driver && (!driver->check || driver->check(argument, config, error));
}
