/* Encodings, archives, and input that is refused. */
#include "src/read/bounds.h"
#include "tests/read/outline.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>
#include <unistd.h>

#define MODEL "<uml:Model xmlns:xmi='x' xmlns:uml='u'>"
#define CLASS(name) "<packagedElement xmi:type='uml:Class' name='" name "'/>"
#define END "</uml:Model>"

static void expect_outline(const void *data, gsize size, const char *part) {
  g_autofree char *outline = outline_bytes(data, size);
  assert_contains(outline, part);
}

static void expect_text(const char *text, const char *part) {
  expect_outline(text, strlen(text), part);
}

/* ---- Encodings ---- */

static void test_encodings(void) {
  static const struct {
    const char *encoding, *start, *name, *warning;
  } cases[] = {
      {"UTF-8", "\uFEFF", "Tür", ""},
      {"UTF-16LE", "\uFEFF<?xml version='1.0' encoding='UTF-8'?>", "状態", ""},
      {"UTF-16BE", "\uFEFF", "状態", ""},
      {"UTF-16LE", "<?xml version='1.0' encoding='UTF-16'?>", "Tür", ""},
      {"UTF-16BE", "", "Tür", ""},
      {"UTF-32LE", "\uFEFF", "Tür", ""},
      {"UTF-8", "<?xml version='1.0' encoding='UTF-16'?>", "Tür", ""},
      {"UTF-8", "\n <?xml version='1.0' encoding='windows-1252'?>", "Tür", ""},
      {"CP1252", "<?xml version='1.0' encoding='windows-1252'?>", "Prix€", ""},
      {"CP1252", "<?xml version='1.0' encoding='ISO-8859-1'?>", "Œuf", ""},
      {"CP932", "<?xml version='1.0' encoding='Shift_JIS'?>", "表示~", ""},
      {"CP1252", "<?xml version='1.0' encoding='UTF-8'?>", "Zustände",
       "2: warning: the text is not UTF-8, and is read as windows-1252\n"},
      {"CP932", "", "待機中", "2: warning: the text is not UTF-8, and is read as Shift_JIS\n"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text =
        g_strdup_printf("%s" MODEL "\r\n" CLASS("%s") "\r\n" END, cases[i].start, cases[i].name);
    gsize size = 0;
    g_autofree char *bytes = g_convert(text, -1, cases[i].encoding, "UTF-8", NULL, &size, NULL);
    g_autofree char *actual = outline_bytes(bytes, size);
    g_autofree char *expected =
        g_strdup_printf("%sfile XMI 2\nclass %s\n", cases[i].warning, cases[i].name);
    g_assert_cmpstr(actual, ==, expected);
  }
}

static void test_text_formats_are_decoded(void) {
  gsize size = 0;
  g_autofree char *bytes = g_convert("\uFEFF@startuml\r\n[*] --> Prêt\r\n@enduml\r\n", -1,
                                     "UTF-16LE", "UTF-8", NULL, &size, NULL);
  expect_outline(bytes, size, "state Prêt\n");
}

static void test_stray_byte(void) {
  expect_text(
      MODEL "\n<!-- \x92 -->" CLASS("Größe ändern") END,
      "2: warning: bytes that are not UTF-8 are read as U+FFFD\nfile XMI 2\nclass Größe ändern\n");
}

static void test_page_that_begins_with_html(void) {
  expect_text("<h1>Door<br></h1>\n\n```plantuml\n@startuml\n[*] --> Shut\n@enduml\n```\n",
              "state Shut\n");
}

static void test_late_line(void) {
  g_autofree char *blank = g_strnfill(70000, '\r');
  g_autofree char *text = g_strconcat(
      MODEL, blank, "<packagedElement xmi:type='uml:Class'\nname='C' classifierBehavior='m'/>" END,
      NULL);
  expect_text(text, "70001: error: class 'C': its classifierBehavior 'm' is not defined");
}

/* ---- Refusals ---- */

static void test_refusals(void) {
  static const char *const cases[][2] = {
      {"", "0: error: the file is empty"},
      {" \n", "0: error: the file is empty"},
      {"some words", "0: error: this file is in no format that hugoc reads"},
      {"{\"_type\": \"Project\"}", "0: error: this is a StarUML project (.mdj)"},
      {"version https://git-lfs.github.com/spec/v1", "0: error: this is a Git LFS pointer"},
      {"<?xml version='1.0'?>\n<gaphor/>", "2: error: this is a Gaphor model"},
      {"<html/>", "1: error: this is a web page"},
      {"<svg/>", "1: error: this is XML, but no UML model in XMI: its root is <svg>"},
      {"<XMI xmi.version='1.2'><XMI.content><UML:Model><XMI.extension><diagrams><statewidget/>"
       "</diagrams></XMI.extension></UML:Model></XMI.content></XMI>",
       "0: error: Umbrello keeps state and sequence diagrams only as drawings"},
      {MODEL "\n<a>\n</b>" END, "3: error: malformed XML in <a>: "},
      {MODEL "\n<a", "2: error: malformed XML"},
      {"<?xml version='1.0' encoding='x-none'?>\xE4",
       "1: error: the encoding 'x-none' is not known"},
      {"\xEF\xBB\xBF\n\xE4<", "2: error: the text is not valid UTF-8"},
      {"<!DOCTYPE m [\n<!ENTITY e SYSTEM 'secret.txt'>]>" MODEL "&e;" END,
       "2: error: the XML entity 'e' is declared, and entities are not expanded"},
      {"<!DOCTYPE m [<!ENTITY % e 'x'>]>" MODEL END, "1: error: the XML entity 'e' is declared"},
      {"<!DOCTYPE m [<!ATTLIST a b CDATA 'x'>]>" MODEL END,
       "1: error: the DTD gives 'b' of 'a' a default"},
      {"<!DOCTYPE m SYSTEM 'absent.dtd'>" MODEL CLASS("&e;") END, "1: error: malformed XML"},
      {"PK\3\4 and no more", "0: error: the archive is damaged or cut short"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
    expect_text(cases[i][0], cases[i][1]);
  static const char binary[] = "\177ELF\2\1\1\0\0\0\0\0";
  expect_outline(binary, sizeof binary, "0: error: this is a binary file");
}

static void test_external_dtd_is_not_needed(void) {
  expect_text("<!DOCTYPE XMI SYSTEM 'absent.dtd'>" MODEL CLASS("A &amp; B") END,
              "file XMI 2\nclass A & B\n");
}

static void expect_repeated(const char *start, const char *format, int count, const char *part) {
  g_autoptr(GString) text = g_string_new(start);
  for (int i = 0; i < count; i++) {
    g_autofree char *number = g_strdup_printf("%d", i);
    g_autoptr(GString) piece = g_string_new(format);
    g_string_replace(piece, "#", number, 1);
    g_string_append(text, piece->str);
  }
  expect_text(text->str, part);
}

static void test_bounds(void) {
  expect_repeated(MODEL, "<a>", MAX_NESTING, "nested deeper than the limit of 1000");
  expect_repeated(MODEL "<a", " a#=''", MAX_ATTRIBUTES + 1, "the limit of 1000 attributes");
  expect_repeated(MODEL, "<a xmlns:p='u' xmlns:q='u'>", MAX_NAMESPACES / 2,
                  "1000 namespaces are in scope");
  expect_repeated(MODEL "<ownedComment>", "<a#/>", MAX_XML_NAMES + 5000,
                  "50000 different XML names");
  expect_repeated("<!DOCTYPE m [", "<!ELEMENT a# ANY>", 5000, "larger than the limit of 64 KiB");
}

/* The reader looks into an element of this size by another way. */
static void test_large_element(void) {
  g_autoptr(GString) text =
      g_string_new(MODEL "<Signal xmi:id='s' name='go'/><StateMachine><region>"
                         "<subvertex xmi:id='a' name='A'/><transition target='a'>");
  for (int i = 0; i < 100; i++)
    g_string_append(text, "<child/><field>x</field>");
  g_string_append(text,
                  "<source xmi:idref='a'/><trigger signal='s'/><effect name='e'/><name>t</name>"
                  "</transition></region></StateMachine>" END);
  expect_text(text->str, "  A -> A 't' on go* / e (name)\n");
}

static void test_copies(void) {
  g_autoptr(GString) text = g_string_new(NULL);
  g_string_printf(text, MODEL "<StateMachine xmi:id='m' note='%*s'/>", MEBIBYTE, "");
  for (int i = 0; i < MAX_COPIED_MEBIBYTES; i++)
    g_string_append(text, "<StateMachine extendedStateMachine='m'/>");
  expect_text(g_string_append(text, END)->str,
              "0: error: texts and elements, counted at each use, exceed the limit of 256 MiB");
}

static void expect_path(const char *path, const char *expected) {
  g_autofree char *outline = outline_files(STRINGS(path));
  g_assert_cmpstr(outline, ==, expected);
}

static void test_paths(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  g_autofree char *path = scratch_path(scratch, "model.xmi");
  expect_path(path, "0: error: cannot read the file: No such file or directory\n");
  expect_path(scratch->path, "0: error: this is a directory, not a model file\n");
  expect_path("/dev/zero", "0: error: this is a device, not a model file\n");
  scratch_write(scratch, "model.xmi", "");
  g_assert_cmpint(truncate(path, (off_t)MAX_FILE_MEBIBYTES * MEBIBYTE + 1), ==, 0);
  expect_path(path, "0: error: the file is larger than the limit of 256 MiB\n");
}

/* ---- Archives ---- */

/* `members` has a name and a text for each. A text is written `repeats` times. */
static GByteArray *zip(const char *const *members, gsize repeats) {
  const guint room = 4 * MEBIBYTE;
  GByteArray *bytes = g_byte_array_sized_new(room);
  gsize size = 0;
  struct archive *archive = archive_write_new();
  archive_write_set_format_zip(archive);
  archive_write_set_options(archive, "compression-level=1");
  archive_write_open_memory(archive, bytes->data, room, &size);
  for (; *members; members += 2) {
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, members[0]);
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_write_header(archive, entry);
    for (gsize i = 0; i < repeats; i++)
      archive_write_data(archive, members[1], strlen(members[1]));
    archive_entry_free(entry);
  }
  archive_write_free(archive);
  return g_byte_array_set_size(bytes, (guint)size);
}

static char *outline_zip(const char *const *members) {
  g_autoptr(GByteArray) bytes = zip(members, 1);
  return outline_bytes(bytes->data, bytes->len);
}

static void test_archives(void) {
  g_autofree char *argo = outline_zip(
      STRINGS("a.argo", "<argo/>", "settings.xml", "<settings/>", "a.xmi", MODEL CLASS("A") END));
  g_assert_cmpstr(argo, ==, "file XMI 2\nclass A\n");

  g_autofree char *magic =
      outline_zip(STRINGS("proxy.local__x.uml_model.shared_model", MODEL CLASS("Proxy") END,
                          "com.nomagic.magicdraw.uml_model.model",
                          MODEL "<packagedElement xmi:type='uml:Class' name='A'><generalization>"
                                "<general href='local:/P?resource=shared_model#b'/>"
                                "</generalization></packagedElement>" END,
                          "com.nomagic.magicdraw.uml_model.shared_model",
                          MODEL "<packagedElement xmi:type='uml:Class' xmi:id='b' name='B'/>" END));
  g_assert_cmpstr(magic, ==, "file XMI 2\nclass A is B\nclass B\n");

  g_autofree char *lacking = outline_zip(
      STRINGS("a.xmi",
              MODEL "<Class name='A'><ownedBehavior xmi:type='uml:StateMachine'/>"
                    "<generalization><general href='module.mdzip#b'/></generalization></Class>" END,
              "b.xmi", MODEL END));
  assert_contains(lacking, "warning: generalization: its general is in 'module.mdzip'");

  g_autofree char *other = outline_zip(STRINGS("notes.txt", "hello"));
  g_assert_cmpstr(other, ==, "0: error: the archive holds no model in XMI\n");
}

/* Changes the unpacked size that the central directory gives for the last member. */
static void expect_too_large(GByteArray *bytes, guint32 stated) {
  guint8 *header = bytes->data + bytes->len - 4;
  while (memcmp(header, "PK\1\2", 4) != 0)
    header--;
  stated = GUINT32_TO_LE(stated);
  memcpy(header + 24, &stated, sizeof stated);
  expect_outline(bytes->data, bytes->len,
                 "0: error: the archive unpacks to more than the limit of 256 MiB\n");
}

static void test_unpacked_size(void) {
  g_autofree char *blanks = g_strnfill(MEBIBYTE, ' ');
  g_autoptr(GByteArray) small = zip(STRINGS("a.xmi", blanks), 1);
  expect_too_large(small, MAX_FILE_MEBIBYTES * MEBIBYTE + 1);
  g_autoptr(GByteArray) large = zip(STRINGS("a.xmi", blanks), MAX_FILE_MEBIBYTES + 1);
  expect_too_large(large, 1);
}

void add_input_tests(void) {
  g_test_add_func("/input/encodings", test_encodings);
  g_test_add_func("/input/text-formats", test_text_formats_are_decoded);
  g_test_add_func("/input/stray-byte", test_stray_byte);
  g_test_add_func("/input/html-in-markdown", test_page_that_begins_with_html);
  g_test_add_func("/input/late-line", test_late_line);
  g_test_add_func("/input/refusals", test_refusals);
  g_test_add_func("/input/external-dtd", test_external_dtd_is_not_needed);
  g_test_add_func("/input/bounds", test_bounds);
  g_test_add_func("/input/large-element", test_large_element);
  g_test_add_func("/input/copies", test_copies);
  g_test_add_func("/input/paths", test_paths);
  g_test_add_func("/input/archives", test_archives);
  g_test_add_func("/input/unpacked-size", test_unpacked_size);
}
