#include "src/read/unpack.h"

#include "src/read/bounds.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>

typedef struct archive Archive;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Archive, archive_read_free)

typedef struct {
  Archive *archive;
  gsize room; /* how many more bytes may be unpacked */
  Place place;
  Diagnostics *diagnostics;
} Unpacker;

bool unpack_recognizes(GBytes *bytes) {
  gsize size = 0;
  const char *data = g_bytes_get_data(bytes, &size);
  return size >= 4 && (memcmp(data, "PK\3\4", 4) == 0 || memcmp(data, "PK\5\6", 4) == 0);
}

/* MagicDraw's proxy members are copies of the libraries that a project uses. */
static bool holds_model(const char *name) {
  static const char *const endings[] = {
      ".xmi", ".mdxml", ".uml", ".emx", ".xml", "uml_model.model", "uml_model.shared_model"};
  g_autofree char *lower = g_ascii_strdown(name, -1);
  if (g_str_has_prefix(lower, "proxy.") || g_str_has_prefix(lower, "__macosx/"))
    return false;
  for (gsize i = 0; i < G_N_ELEMENTS(endings); i++) {
    if (g_str_has_suffix(lower, endings[i]))
      return true;
  }
  return false;
}

static void *refuse_damage(const Unpacker *unpacker) {
  const char *cause = archive_error_string(unpacker->archive);
  g_autofree char *text = g_utf8_make_valid(cause ? cause : "it is damaged", -1);
  diagnose_error(unpacker->diagnostics, unpacker->place, "cannot unpack the archive: %s",
                 g_strstrip(text));
  return NULL;
}

static void *refuse_size(const Unpacker *unpacker) {
  diagnose_error(unpacker->diagnostics, unpacker->place,
                 "the archive unpacks to more than the limit of %d MiB", MAX_FILE_MEBIBYTES);
  return NULL;
}

/* The size that the entry states may be false, so the bytes are counted too. */
static GBytes *read_member(Unpacker *unpacker, struct archive_entry *entry) {
  if (archive_entry_size(entry) > (la_int64_t)unpacker->room)
    return refuse_size(unpacker);
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  guint8 block[65536];
  for (la_ssize_t count; (count = archive_read_data(unpacker->archive, block, sizeof block));) {
    if (count < 0)
      return refuse_damage(unpacker);
    if ((gsize)count > unpacker->room)
      return refuse_size(unpacker);
    unpacker->room -= (gsize)count;
    g_byte_array_append(bytes, block, (guint)count);
  }
  return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}

/* Archives also hold diagrams and settings in XML. The root of a model speaks of XMI. */
static bool begins_as_xmi(GBytes *bytes) {
  gsize size = 0;
  const char *data = g_bytes_get_data(bytes, &size);
  g_autoptr(GString) head = g_string_new(NULL);
  for (gsize i = 0; i < MIN(size, 8192); i++) {
    if (data[i])
      g_string_append_c(head, data[i]);
  }
  return strstr(head->str, "<XMI") || strstr(head->str, "xmlns:xmi");
}

static void clear_member(void *data) {
  Member *member = data;
  g_free(member->name);
  g_bytes_unref(member->bytes);
}

static GArray *read_members(Unpacker *unpacker) {
  g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(Member));
  g_array_set_clear_func(members, clear_member);
  for (guint count = 0; count <= MAX_ARCHIVE_MEMBERS; count++) {
    struct archive_entry *entry = NULL;
    const int status = archive_read_next_header(unpacker->archive, &entry);
    if (status == ARCHIVE_EOF)
      return g_steal_pointer(&members);
    if (status != ARCHIVE_OK && status != ARCHIVE_WARN)
      return refuse_damage(unpacker);
    /* There is no name where the locale cannot spell it. */
    const char *name = archive_entry_pathname(entry);
    if (name && !holds_model(name))
      continue;
    g_autoptr(GBytes) bytes = read_member(unpacker, entry);
    if (!bytes)
      return NULL;
    if (begins_as_xmi(bytes)) {
      const Member member = {g_utf8_make_valid(name ? name : "model", -1), g_bytes_ref(bytes)};
      g_array_append_val(members, member);
    }
  }
  diagnose_error(unpacker->diagnostics, unpacker->place,
                 "the archive has more than the limit of %d members", MAX_ARCHIVE_MEMBERS);
  return NULL;
}

GArray *unpack_models(GBytes *bytes, const char *path, Diagnostics *diagnostics) {
  g_autoptr(Archive) archive = archive_read_new();
  Unpacker unpacker = {archive, (gsize)MAX_FILE_MEBIBYTES * MEBIBYTE, {.file = path}, diagnostics};
  /* The seekable reader skips a member without inflating it. */
  archive_read_support_format_zip_seekable(archive);
  if (archive_read_open_memory(archive, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)) !=
      ARCHIVE_OK) {
    diagnose_error(diagnostics, unpacker.place, "the archive is damaged or cut short");
    return NULL;
  }
  g_autoptr(GArray) members = read_members(&unpacker);
  if (members && members->len == 0) {
    diagnose_error(diagnostics, unpacker.place, "the archive holds no model in XMI")->hint =
        "hugoc reads .mdzip, .zargo and .zuml; from other tools, export the model as XMI";
    return NULL;
  }
  return g_steal_pointer(&members);
}
