/* Runs a script in a page, in headless Chromium, with no network. */
#include "tests/report/report_tests.h"

#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

/* What is said comes back in the title, percent-encoded, so that markup cannot alter it. */
static const char prologue[] =
    "<script>\n"
    "let said = '';\n"
    "function say(text) { said += text + '\\n'; document.title = 'said:' + "
    "encodeURIComponent(said); }\n"
    "window.onerror = (message) => say('error: ' + message);\n"
    "const all = (selector) => [...document.querySelectorAll('.shown ' + selector)];\n"
    "const texts = (selector) => all(selector).map((node) => node.textContent.trim()).join('|');\n"
    "const press = (key) => document.dispatchEvent(new KeyboardEvent('keydown', { key }));\n"
    "const visit = (hash) => { location.hash = hash; dispatchEvent(new Event('hashchange')); };\n"
    "</script>\n<script>\n";

/* Chromium keeps its sandbox, which does not work for root: root runs it as nobody. */
static const char *const as_nobody[] = {"setpriv", "--reuid=65534", "--regid=65534",
                                        "--clear-groups"};

static TestOutcome *dump_page(const Scratch *scratch) {
  g_autofree char *profile = g_strdup_printf("--user-data-dir=%s/profile", scratch->path);
  g_autofree char *home = g_strdup_printf("HOME=%s", scratch->path);
  g_autofree char *path = scratch_path(scratch, "page.html");
  g_assert_cmpint(g_chmod(scratch->path, 0777), ==, 0);
  g_assert_cmpint(g_chmod(path, 0644), ==, 0);
  const char *const *command =
      STRINGS(as_nobody[0], as_nobody[1], as_nobody[2], as_nobody[3], "chromium", "--headless",
              "--window-size=1440,900", "--disable-gpu", "--disable-background-networking",
              "--disable-component-update", "--no-proxy-server",
              "--host-resolver-rules=MAP * ~NOTFOUND", profile, "--dump-dom", path);
  if (geteuid() != 0)
    command += G_N_ELEMENTS(as_nobody);
  return test_run(&(Invocation){
      .program = command[0],
      .arguments = command + 1,
      .environment =
          STRINGS(home, "TMPDIR", "XDG_CONFIG_HOME", "XDG_CACHE_HOME",
                  "DBUS_SESSION_BUS_ADDRESS=disabled:", "DBUS_SYSTEM_BUS_ADDRESS=disabled:"),
      .directory = scratch->path});
}

char *browse(const char *page, const char *script) {
  if (!test_has_program("chromium") || (geteuid() == 0 && !test_has_program(as_nobody[0])))
    return NULL;
  g_autoptr(Scratch) scratch = scratch_new();
  g_autofree char *scripted = g_strconcat(page, prologue, script, "</script>\n", NULL);
  scratch_write(scratch, "page.html", scripted);
  g_autoptr(TestOutcome) outcome = dump_page(scratch);
  if (!*outcome->output) {
    g_test_message("%s", outcome->errors);
    g_test_skip("Chromium cannot run here");
    return NULL;
  }
  static const char marker[] = "<title>said:";
  const char *start = strstr(outcome->output, marker);
  if (!start)
    return g_strdup("");
  start += strlen(marker);
  return g_uri_unescape_segment(start, strchr(start, '<'), NULL);
}
