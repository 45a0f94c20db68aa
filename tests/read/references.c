/* Which file an href means. */
#include "tests/read/outline.h"

#include <string.h>
#include <sys/stat.h>

static void write_design(const Scratch *scratch, const char *file, const char *attribute) {
  g_autofree char *text =
      g_strdup_printf("<uml:Model><packagedElement xmi:type='uml:Class' xmi:id='c' name='Door'>"
                      "<ownedAttribute name='%s'/></packagedElement></uml:Model>",
                      attribute);
  scratch_write(scratch, file, text);
}

static void write_scenario(const Scratch *scratch, const char *file, const char *href) {
  g_autofree char *text = g_strdup_printf(
      "<uml:Model><packagedElement xmi:type='uml:Interaction' name='s'>\n"
      "<ownedAttribute xmi:id='p' name='d'><type xmi:type='uml:Class' href='%s'/></ownedAttribute>"
      "<lifeline represents='p'/></packagedElement></uml:Model>",
      href);
  scratch_write(scratch, file, text);
}

static void expect(const Scratch *scratch, const char *const *files, const char *expected) {
  g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
  for (; *files; files++)
    g_ptr_array_add(paths, scratch_path(scratch, *files));
  g_ptr_array_add(paths, NULL);
  g_autofree char *outline = outline_files((const char *const *)paths->pdata);
  if (g_str_has_prefix(expected, "file"))
    g_assert_cmpstr(outline, ==, expected);
  else
    assert_contains(outline, expected);
}

#define BOUND(attribute)                                                                           \
  "file XMI 2\nfile XMI 2\nclass Door\n  " attribute "\ninteraction s\n  lifeline d: Door*\n"

static void test_each_file_once(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  write_design(scratch, "the design/door.uml", "original");
  write_scenario(scratch, "s/s.uml", "../the%20design/door.uml#c");
  expect(scratch, STRINGS("s/s.uml"), BOUND("original"));
  expect(scratch, STRINGS("s/s.uml", "the design/door.uml"), BOUND("original"));
  expect(scratch, STRINGS("s/../the design/door.uml", "s/s.uml", "the design/door.uml", "s/s.uml"),
         BOUND("original"));
  write_scenario(scratch, "s/s.uml", "platform:/resource/the%20design/door.uml#c");
  expect(scratch, STRINGS("s/s.uml"), BOUND("original"));
}

static void test_named_file_stands_in(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  write_scenario(scratch, "s.uml", "door.uml#c");
  write_design(scratch, "elsewhere/renamed.xmi", "copy");
  expect(scratch, STRINGS("s.uml", "elsewhere/renamed.xmi"), BOUND("copy"));
  write_design(scratch, "door.uml", "original");
  expect(scratch, STRINGS("elsewhere/renamed.xmi", "s.uml"), BOUND("copy"));
}

static void test_same_id_by_chance(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  write_scenario(scratch, "s.uml", "door.uml#c");
  write_design(scratch, "door.uml", "original");
  scratch_write(
      scratch, "other.uml",
      "<uml:Model><packagedElement xmi:type='uml:Class' xmi:id='c' name='Lock'/></uml:Model>");
  expect(scratch, STRINGS("s.uml", "other.uml"), "lifeline d: Door*");
}

static void test_dangling(void) {
  static const char absent[] =
      "2: error: property 'd': its type is in 'door.uml', which is not found or holds no UML\n";
  g_autoptr(Scratch) scratch = scratch_new();
  write_scenario(scratch, "s.uml", "door.uml#x");
  expect(scratch, STRINGS("s.uml"), absent);
  scratch_write(scratch, "door.uml", "a password");
  expect(scratch, STRINGS("s.uml"), absent);
  write_design(scratch, "door.uml", "original");
  expect(scratch, STRINGS("s.uml"),
         "2: error: property 'd': its type 'x' is not defined in door.uml\n");
}

static void test_only_regular_files(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  g_autofree char *pipe = scratch_path(scratch, "pipe");
  g_assert_cmpint(mkfifo(pipe, 0600), ==, 0);
  write_scenario(scratch, "s.uml", "pipe#c");
  expect(scratch, STRINGS("s.uml"), "its type is in 'pipe', which is not found");
}

static void test_cycle(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  for (int i = 0; i < 2; i++) {
    g_autofree char *text = g_strdup_printf(
        "<uml:Model><packagedElement xmi:type='uml:Class' xmi:id='c' name='C%d'>"
        "<ownedAttribute name='peer' type='uml:Class %d.uml#c'/></packagedElement></uml:Model>",
        i, 1 - i);
    scratch_write(scratch, i ? "1.uml" : "0.uml", text);
  }
  expect(scratch, STRINGS("0.uml"),
         "file XMI 2\nfile XMI 2\nclass C0\n  peer: C1*\nclass C1\n  peer: C0*\n");
}

void add_reference_tests(void) {
  g_test_add_func("/references/once", test_each_file_once);
  g_test_add_func("/references/stand-in", test_named_file_stands_in);
  g_test_add_func("/references/same-id", test_same_id_by_chance);
  g_test_add_func("/references/dangling", test_dangling);
  g_test_add_func("/references/regular-files", test_only_regular_files);
  g_test_add_func("/references/cycle", test_cycle);
}
