#include "src/read/source.h"

#include "src/read/bounds.h"
#include "src/read/decode.h"
#include "src/read/unpack.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_standard_input(const char *path) { return g_str_equal(path, "-"); }

char *source_identity(const char *path) {
  struct stat status;
  if ((is_standard_input(path) ? fstat(STDIN_FILENO, &status) : stat(path, &status)) != 0)
    return NULL;
  return g_strdup_printf("%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
}

bool source_may_be_referred_to(const char *path) {
  struct stat status;
  return !is_standard_input(path) && stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
         status.st_size > 0;
}

static GBytes *refuse_size(Place place, Diagnostics *diagnostics) {
  diagnose_error(diagnostics, place, "the file is larger than the limit of %d MiB",
                 MAX_FILE_MEBIBYTES);
  return NULL;
}

static GBytes *refuse_errno(Place place, Diagnostics *diagnostics) {
  diagnose_error(diagnostics, place, "cannot read the file: %s", g_strerror(errno));
  return NULL;
}

/* A pipe is as good as a file here, so that `hugoc <(generate)` works. */
static GBytes *read_descriptor(int descriptor, Place place, Diagnostics *diagnostics) {
  const gsize limit = (gsize)MAX_FILE_MEBIBYTES * MEBIBYTE;
  struct stat status;
  if (fstat(descriptor, &status) != 0)
    return refuse_errno(place, diagnostics);
  if (descriptor != STDIN_FILENO && !S_ISREG(status.st_mode) && !S_ISFIFO(status.st_mode)) {
    diagnose_error(diagnostics, place, "this is %s, not a model file",
                   S_ISDIR(status.st_mode) ? "a directory" : "a device");
    return NULL;
  }
  if ((gsize)status.st_size > limit)
    return refuse_size(place, diagnostics);

  g_autoptr(GByteArray) bytes = g_byte_array_sized_new((guint)status.st_size);
  guint8 block[65536];
  for (ssize_t count; (count = read(descriptor, block, sizeof block)) != 0;) {
    if (count < 0)
      return refuse_errno(place, diagnostics);
    if (bytes->len + (gsize)count > limit)
      return refuse_size(place, diagnostics);
    g_byte_array_append(bytes, block, (guint)count);
  }
  return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}

static GBytes *read_path(const char *path, Diagnostics *diagnostics) {
  const Place place = {.file = path};
  /* Opening a named pipe that nobody writes to must not wait for ever. */
  const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
  if (descriptor < 0)
    return refuse_errno(place, diagnostics);
  fcntl(descriptor, F_SETFL, 0);
  GBytes *bytes = read_descriptor(descriptor, place, diagnostics);
  close(descriptor);
  return bytes;
}

Source *source_load(UmlModel *model, const char *path, Diagnostics *diagnostics) {
  Arena *arena = model->arena;
  LIST_PUSH(arena, model->paths_read, arena_strdup(arena, path));
  const Place place = {.file = is_standard_input(path) ? "<stdin>" : path};
  g_autoptr(GBytes) bytes = is_standard_input(path)
                                ? read_descriptor(STDIN_FILENO, place, diagnostics)
                                : read_path(path, diagnostics);
  return bytes ? source_from_bytes(arena, place.file, bytes, diagnostics) : NULL;
}

static void clear_text(void *text) { g_free(((SourceText *)text)->text); }

static bool add_text(Source *source, const char *label, GBytes *bytes, Diagnostics *diagnostics) {
  const SourceText text = {.label = label, .text = decode(bytes, label, diagnostics)};
  if (text.text)
    g_array_append_val(source->texts, text);
  return text.text != NULL;
}

static bool add_members(Source *source, Arena *arena, GBytes *bytes, Diagnostics *diagnostics) {
  g_autoptr(GArray) members = unpack_models(bytes, source->path, diagnostics);
  for (guint i = 0; members && i < members->len; i++) {
    const Member *member = &g_array_index(members, Member, i);
    const char *label = arena_printf(arena, "%s(%s)", source->path, member->name);
    if (!add_text(source, label, member->bytes, diagnostics))
      return false;
  }
  return members != NULL;
}

Source *source_from_bytes(Arena *arena, const char *path, GBytes *bytes, Diagnostics *diagnostics) {
  g_autoptr(Source) source = g_new0(Source, 1);
  source->path = arena_strdup(arena, path);
  source->texts = g_array_new(FALSE, FALSE, sizeof(SourceText));
  g_array_set_clear_func(source->texts, clear_text);
  const bool is_read = unpack_recognizes(bytes)
                           ? add_members(source, arena, bytes, diagnostics)
                           : add_text(source, source->path, bytes, diagnostics);
  return is_read ? g_steal_pointer(&source) : NULL;
}

void source_free(Source *source) {
  g_array_unref(source->texts);
  g_free(source);
}
