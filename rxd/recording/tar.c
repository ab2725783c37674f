/* Reads and makes tar headers: ustar, with the long names and sizes of pax and GNU tar. */
#include "rxd/recording/tar.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct header {
    char name[100];
    char mode[8], owner[8], group[8];
    char size[12];
    char modified[12];
    char checksum[8];
    char type;
    char link[100];
    char magic[6], version[2];
    char owner_name[32], group_name[32], major[8], minor[8];
    char prefix[155];
    char unused[12];
};
_Static_assert(sizeof(struct header) == TAR_BLOCK_SIZE, "a header is one block");

enum {
    BINARY_FLAG = 0x80, /* marks a number too large for octal */
    MAX_EXTENSION_SIZE = 8192,
};

#define MAX_MEMBER_SIZE (UINT64_C(1) << 62)

size_t tar_padding(uint64_t size)
{
    return (TAR_BLOCK_SIZE - size % TAR_BLOCK_SIZE) % TAR_BLOCK_SIZE;
}

bool tar_recognise(struct input *input)
{
    return input_peek(input, TAR_BLOCK_SIZE) &&
           memcmp(input->bytes + offsetof(struct header, magic), "ustar", 5) == 0;
}

static uint64_t read_size(const struct header *header)
{
    uint64_t size = 0;
    if ((uint8_t)header->size[0] == BINARY_FLAG) {
        for (size_t i = 1; i < sizeof header->size; i++)
            size = size << 8 | (uint8_t)header->size[i];
        return size;
    }
    char text[sizeof header->size + 1] = {0};
    memcpy(text, header->size, sizeof header->size);
    return strtoull(text, NULL, 8);
}

/* What a pax ('x') or GNU ('L') header says about the next member. */
static void read_extension(struct input *input, char type, uint64_t size, struct tar_member *member)
{
    char text[MAX_EXTENSION_SIZE] = {0};
    if (size >= sizeof text || !input_peek(input, size))
        return;
    memcpy(text, input->bytes, size);
    const char *path = strstr(text, " path=");
    const char *length = strstr(text, " size=");
    if (type == 'L' || path) {
        path = type == 'L' ? text : path + strlen(" path=");
        (void)snprintf(member->path, sizeof member->path, "%.*s", (int)strcspn(path, "\n"), path);
    }
    if (type == 'x' && length)
        member->size = strtoull(length + strlen(" size="), NULL, 10);
}

static void read_path(const struct header *header, struct tar_member *member)
{
    /* GNU tar, whose magic ends in a space, keeps other things where the prefix would be. */
    bool prefixed = header->magic[5] == '\0' && header->prefix[0];
    (void)snprintf(member->path, sizeof member->path, "%.*s%s%.*s",
                   prefixed ? (int)sizeof header->prefix : 0, header->prefix, prefixed ? "/" : "",
                   (int)sizeof header->name, header->name);
}

bool tar_next(struct input *input, struct tar_member *member)
{
    uint64_t position = member->position + member->size + tar_padding(member->size);
    *member = (struct tar_member){0};
    while (input_seek(input, position) && tar_recognise(input)) {
        struct header header;
        memcpy(&header, input->bytes, sizeof header);
        position += sizeof header;
        uint64_t size = read_size(&header);
        if (size > MAX_MEMBER_SIZE || member->size > MAX_MEMBER_SIZE)
            return false;
        if (header.type == '0' || header.type == '\0') {
            if (!member->path[0])
                read_path(&header, member);
            member->position = position;
            member->size = member->size ? member->size : size;
            return true;
        }
        if ((header.type == 'x' || header.type == 'L') && input_seek(input, position))
            read_extension(input, header.type, size, member);
        else
            *member = (struct tar_member){0};
        position += size + tar_padding(size);
    }
    return false;
}

static void write_number(char *field, size_t size, uint64_t value)
{
    bool octal = value >> (3 * (size - 1)) == 0;
    for (size_t i = octal ? size - 1 : size; i-- > 0; value >>= octal ? 3 : 8)
        field[i] = (char)(octal ? '0' + (value & 7) : value & 0xFF);
    if (!octal)
        field[0] = (char)BINARY_FLAG;
}

void tar_make_header(uint8_t bytes[TAR_BLOCK_SIZE], const char *folder, const char *name,
                     uint64_t size, int64_t modified_s)
{
    struct header header = {.mode = "0000644",
                            .owner = "0000000",
                            .group = "0000000",
                            .type = '0',
                            .magic = "ustar",
                            .version = {'0', '0'}};
    (void)snprintf(header.prefix, sizeof header.prefix, "%s", folder);
    (void)snprintf(header.name, sizeof header.name, "%s", name);
    write_number(header.size, sizeof header.size, size);
    write_number(header.modified, sizeof header.modified, modified_s > 0 ? modified_s : 0);

    memset(header.checksum, ' ', sizeof header.checksum);
    memcpy(bytes, &header, sizeof header);
    unsigned sum = 0;
    for (size_t i = 0; i < sizeof header; i++)
        sum += bytes[i];
    (void)snprintf((char *)bytes + offsetof(struct header, checksum), sizeof header.checksum - 1,
                   "%06o", sum & 0777777U);
}
