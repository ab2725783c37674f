/* A settings file in any encoding, through to every row of the real tables. */
#include "rxd/base/config_file.h"
#include "rxd/base/text_file.h"
#include "rxd/settings/settings.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error;
    struct text_reader reader = {.file = fmemopen((void *)data, size, "r"), .name = "fuzz"};
    REQUIRE(reader.file);
    char *text = text_read_all(&reader, 4000, &error);
    REQUIRE(fclose(reader.file) == 0);

    struct config_file file;
    if (text && config_file_parse(&file, "fuzz", text, &error)) {
        struct settings settings;
        struct command_line command = {0};
        settings_attach(&settings, SETTINGS_ALL, &command);
        if (!config_file_apply(&file, config_root_setting(&file.tree), command.sets, &error))
            REQUIRE(strncmp(error.text, "fuzz:", strlen("fuzz:")) == 0);
        config_file_close(&file);
    }
    free(text);
    return 0;
}
