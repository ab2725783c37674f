/* Tells the kinds of recording apart, and finds their side files. */
#include "rxd/recording/container.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "rxd/base/text.h"
#include "rxd/base/text_file.h"
#include "rxd/recording/headers.h"
#include "rxd/recording/name.h"

enum {
    MAX_METADATA_SIZE = 16 << 20,
    MAX_SIDE_FILE_SIZE = 64 << 10,
};

/* Finds `name`, in any letter case, in the folder that holds `path`. */
static bool find_beside(const char *path, const char *name, char found[PATH_MAX])
{
    char folder[PATH_MAX];
    (void)snprintf(folder, sizeof folder, "%.*s", (int)(name_base(path) - path), path);
    found[0] = '\0';
    if (text_append(found, PATH_MAX, "%s%s", folder, name) && access(found, F_OK) == 0)
        return true;
    DIR *listing = opendir(*folder ? folder : ".");
    if (!listing)
        return false;
    const struct dirent *entry;
    while ((entry = readdir(listing)) && strcasecmp(entry->d_name, name) != 0)
        ;
    found[strlen(folder)] = '\0';
    bool exists = entry && text_append(found, PATH_MAX, "%s", entry->d_name);
    closedir(listing);
    return exists;
}

static void replace_extension(const char *path, const char *extension, char replaced[PATH_MAX])
{
    const char *old = name_extension(path);
    (void)snprintf(replaced, PATH_MAX, "%.*s%s%s", (int)(old - path), path, *old ? "" : ".",
                   extension);
}

static bool find_side_file(const char *path, const char *extension, char found[PATH_MAX])
{
    char name[PATH_MAX];
    replace_extension(name_base(path), extension, name);
    return find_beside(path, name, found);
}

static void leave_off_trailer(struct container *container, uint64_t size, uint64_t trailing_bytes)
{
    if (size != LENGTH_UNKNOWN)
        container->layout.data_bytes = size > trailing_bytes ? size - trailing_bytes : 0;
}

static bool read_metadata_file(const char *path, struct layout *layout, struct sigmf_extras *extras,
                               struct error *error)
{
    char *text = text_read_file(path, MAX_METADATA_SIZE, error);
    bool read = text && sigmf_read(text, path, layout, extras, error);
    free(text);
    return read;
}

static bool open_by_metadata(struct container *container, const char *path, struct error *error)
{
    struct sigmf_extras extras;
    if (!read_metadata_file(path, &container->layout, &extras, error))
        return false;
    char data[PATH_MAX];
    if (!(*extras.dataset && find_beside(path, extras.dataset, data)) &&
        !find_side_file(path, "sigmf-data", data))
        return fail(error, "%s has no samples beside it; put its %s in the same folder", path,
                    *extras.dataset ? extras.dataset : ".sigmf-data");
    container->input = input_open(data, error);
    if (container->input)
        leave_off_trailer(container, container->input->size, extras.trailing_bytes);
    return container->input != NULL;
}

/* Takes the metadata beside the samples, unless it turns out to describe another file. */
static bool read_metadata_beside(struct container *container, const char *path, struct error *error)
{
    char metadata[PATH_MAX];
    if (!find_side_file(path, "sigmf-meta", metadata))
        return true;
    struct sigmf_extras extras;
    bool read = read_metadata_file(metadata, &container->layout, &extras, error);
    if (name_has_extension(path, "sigmf-data") ||
        (read && strcasecmp(extras.dataset, name_base(path)) == 0)) {
        leave_off_trailer(container, container->input->size, read ? extras.trailing_bytes : 0);
        return read;
    }
    layout_release(&container->layout);
    return true;
}

static bool read_portapack_beside(const char *path, struct layout *layout, struct error *error)
{
    char side[PATH_MAX];
    if (!(name_has_extension(path, "c16") || name_has_extension(path, "c8")) ||
        !find_side_file(path, "txt", side))
        return true;
    char *text = text_read_file(side, MAX_SIDE_FILE_SIZE, error);
    bool read = text && portapack_read(text, side, layout, error);
    free(text);
    return read;
}

static bool find_next_metadata(struct input *input, struct tar_member *member)
{
    while (tar_next(input, member)) /* macOS adds a ._NAME for each file */
        if (name_has_extension(member->path, "sigmf-meta") &&
            strncmp(name_base(member->path), "._", 2) != 0)
            return true;
    return false;
}

static char *read_member_text(struct input *input, const struct tar_member *member,
                              struct error *error)
{
    if (member->size == 0 || member->size > MAX_METADATA_SIZE) {
        fail(error, "%s must hold from 1 byte to %d MB", member->path, MAX_METADATA_SIZE >> 20);
        return NULL;
    }
    char *text = NULL;
    char *bytes = malloc(member->size);
    struct text_reader reader = {.name = member->path};
    if (bytes &&
        pread(input->fd, bytes, member->size, (off_t)member->position) == (ssize_t)member->size)
        reader.file = fmemopen(bytes, member->size, "r");
    if (reader.file) {
        text = text_read_all(&reader, MAX_METADATA_SIZE, error);
        (void)fclose(reader.file);
    } else {
        fail(error, "%s is cut short; copy the archive again", member->path);
    }
    free(bytes);
    return text;
}

static bool find_dataset(struct input *input, const char *metadata, const char *dataset,
                         struct tar_member *member)
{
    char path[PATH_MAX];
    replace_extension(metadata, "sigmf-data", path);
    if (*dataset)
        (void)snprintf(path, sizeof path, "%.*s%s", (int)(name_base(metadata) - metadata), metadata,
                       dataset);
    *member = (struct tar_member){0};
    while (tar_next(input, member))
        if (strcasecmp(member->path, path) == 0)
            return true;
    return false;
}

static bool open_member(struct container *container, struct notes notes, struct error *error)
{
    struct input *input = container->input;
    struct tar_member *metadata = &container->metadata;
    if (!find_next_metadata(input, metadata))
        return fail(error, "the archive holds no .sigmf-meta; unpack it and name the recording");
    struct sigmf_extras extras;
    char *text = read_member_text(input, metadata, error);
    bool read = text && sigmf_read(text, metadata->path, &container->layout, &extras, error);
    free(text);
    if (!read)
        return false;

    struct tar_member other = *metadata;
    bool is_one_of_several = container->has_more;
    container->has_more = find_next_metadata(input, &other);
    if (is_one_of_several || container->has_more)
        note(notes, "reading %s, one of several recordings in the archive", metadata->path);
    if (!find_dataset(input, metadata->path, extras.dataset, &other))
        return fail(error, "the archive lacks the samples for %s; copy it again", metadata->path);
    leave_off_trailer(container, other.size, extras.trailing_bytes);
    name_read(other.path, &container->layout, notes);
    (void)input_seek(input, other.position);
    return true;
}

bool container_next(struct container *container, struct notes notes, struct error *error)
{
    layout_release(&container->layout);
    return open_member(container, notes, error) || fail_at(error, "%s", container->input->name);
}

static bool is_compressed(struct input *input)
{
    static const char *const signatures[] = {"\x1F\x8B\x08",     "PK\x03\x04", "\xFD\x37zXZ",
                                             "\x28\xB5\x2F\xFD", "BZh9",       "7z\xBC\xAF"};
    for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++) {
        size_t size = strlen(signatures[i]);
        if (input_peek(input, size) && memcmp(input->bytes, signatures[i], size) == 0)
            return true;
    }
    return false;
}

static bool read_header(struct container *container, struct container_hints hints,
                        struct notes notes, struct error *error)
{
    struct input *input = container->input;
    struct layout *layout = &container->layout;
    if (wav_recognise(input))
        return wav_read(input, layout, notes, error) &&
               (layout->encoding.type != NUMBER_UNKNOWN || sound_read(input, layout, error));
    if (sdriq_recognise(input))
        return sdriq_read(input, layout, error);
    if (tar_recognise(input))
        return input_make_seekable(input, error) && container_next(container, notes, error);

    /* The signatures below are short enough for raw samples to begin with one by chance. */
    enum sample_format format;
    if (recording_format_of_name(input->name, &format))
        return true;
    if (sound_recognise(input))
        return sound_read(input, layout, error);
    if (hints.format)
        return true;
    if (is_compressed(input))
        return fail(error, "%s is compressed; unpack it first, or through a pipe", input->name);
    if (name_has_extension(input->name, "wav") || name_has_extension(input->name, "sdriq") ||
        name_has_extension(input->name, "sigmf"))
        return fail(error,
                    "the header of %s is damaged or missing; to read it as raw samples, "
                    "give --format and --rate",
                    input->name);
    return true;
}

static bool open_by_samples(struct container *container, const char *path,
                            struct container_hints hints, struct notes notes, struct error *error)
{
    struct input *input = container->input = input_open(path, error);
    if (!input)
        return false;
    if (input->size == LENGTH_UNKNOWN && hints.format_and_rate)
        return true;
    if (!input_peek(input, 1))
        return input->failure
                   ? fail(error, "cannot read %s: %s", input->name, strerror(input->failure))
                   : fail(error, "%s is empty; check that the recording was made", input->name);
    struct layout *layout = &container->layout;
    if (!read_metadata_beside(container, path, error) ||
        !read_portapack_beside(path, layout, error)) {
        if (!hints.format_and_rate)
            return false;
        note(notes, "left unread: %s", error->text);
        layout_release(layout);
    }
    return layout->encoding.type != NUMBER_UNKNOWN || read_header(container, hints, notes, error);
}

bool container_open(struct container *container, const char *path, struct container_hints hints,
                    struct notes notes, struct error *error)
{
    layout_init(&container->layout);
    char name[PATH_MAX] = "";
    char metadata[PATH_MAX];
    if (strcmp(path, "-") != 0 && access(path, F_OK) != 0 &&
        text_append(name, sizeof name, "%s.sigmf-meta", name_base(path)) &&
        find_beside(path, name, metadata))
        path = metadata;
    if (name_has_extension(path, "sigmf-meta")
            ? !open_by_metadata(container, path, error)
            : !open_by_samples(container, path, hints, notes, error))
        return false;
    name_read(container->input->name, &container->layout, notes);
    return true;
}

void container_close(struct container *container)
{
    input_close(container->input);
    layout_release(&container->layout);
}
