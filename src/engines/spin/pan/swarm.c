#include "src/engines/spin/pan/swarm.h"

#include "base/error.h"
#include "base/lock.h"
#include "base/subprocess.h"
#include "src/engines/spin/pan/pan_report.h"
#include "src/engines/spin/pan/retranslate.h"

#include <string.h>

#define END_OF_JOB "# end of job\n"
#define JOB_MARK "hugoc-job:"
#define TRAIL_BEGINS "hugoc: trail"
#define TRAIL_ENDS "hugoc: end of trail"

enum { MAX_JOBS = 1000, MAX_LAUNCHERS_AT_ONCE = 128 };

typedef struct {
  const SearchRequest *request;
  const char *program;   /* in base64 */
  GStrv argv;            /* runs one job, or all if `takes_all_jobs` */
  bool takes_all_jobs;   /* it is GNU parallel */
  Budget budget;         /* cancelled at the first witness */
  guint64 job_memory_mb; /* 0 for no limit */
  gint next_job;         /* atomic */

  GMutex lock; /* for the answers, the arenas and what follows */
  PanReport report;
  guint64 states; /* of the jobs that ended */
  bool has_witness;
  char *mishap;  /* why the first job failed that did */
  GError *error; /* the first launcher that could not be started */
} Swarm;

typedef struct {
  Swarm *swarm;
  GHashTable *trails; /* those that are being read: a GString for the word of each job */
} Reader;

static void append_options(GString *script, const Swarm *swarm, guint job) {
  static const guint table_bits[] = {26, 24, 28, 22, 30};
  static const guint depths[] = {1000000, 10000, 100000};
  guint bits = table_bits[job % G_N_ELEMENTS(table_bits)];
  guint64 depth = depths[job % G_N_ELEMENTS(depths)];
  if (swarm->job_memory_mb != 0) {
    const guint64 quarter = MIN(swarm->job_memory_mb, G_MAXUINT32) << 18U;
    bits = MIN(bits, g_bit_storage(quarter * 8) - 1);
    depth = MIN(depth, quarter / FRAME_BYTES);
  }
  g_string_append_printf(script, " -n -w%u -m%" G_GUINT64_FORMAT " -k%u -h%u -RS%u", bits, depth,
                         3 - job / 2 % 3, job % 500, job + 1);
  if (swarm->request->verifier->promela->has_cycles)
    g_string_append(script, " -a");
  /* A job on another host ends by itself even if the launcher fails to end it. */
  if (swarm->budget.deadline != 0)
    g_string_append_printf(
        script, " -Q%" G_GINT64_FORMAT,
        MAX(swarm->budget.deadline - g_get_monotonic_time(), 0) / G_TIME_SPAN_MINUTE + 1);
}

/* A job that loses its connection gets several signals, and must not be cut off while it cleans. */
static void append_job(GString *script, const Swarm *swarm, guint job) {
  g_autofree char *folder = g_shell_quote(workspace_directory(swarm->request->verifier->workspace));
  g_string_append_printf(
      script,
      "set -e\n"
      "folder=$(TMPDIR=%s mktemp -d 2>/dev/null || mktemp -d)\n"
      "clean() { trap '' HUP INT TERM PIPE; rm -rf \"$folder\"; }\n"
      "trap clean EXIT\n"
      "trap 'clean; exit 1' HUP INT TERM PIPE\n"
      "cd \"$folder\"\n"
      "base64 -d >pan <<'END'\n%s\nEND\n"
      "mark=" JOB_MARK "$$.${folder##*.}\n"
      "say() { while IFS= read -r line; do printf '%%s %%s\\n' \"$mark\" \"$line\"; done; }\n"
      "chmod +x pan\n",
      folder, swarm->program);
  if (swarm->job_memory_mb != 0)
    g_string_append_printf(script, "ulimit -v %" G_GUINT64_FORMAT " 2>/dev/null || true\n",
                           swarm->job_memory_mb * 1024);
  append_options(g_string_append(script, "{ ./pan"), swarm, job);
  g_string_append(script,
                  " </dev/null || echo $? >status; } | say\n"
                  "[ ! -f status ] || exit \"$(cat status)\"\n"
                  "if [ -f model.pml.trail ]; then\n"
                  "  { echo '" TRAIL_BEGINS "'; cat model.pml.trail; echo '" TRAIL_ENDS "'; } |\n"
                  "    sed \"s/^/$mark /\"\n"
                  "fi\n" END_OF_JOB);
}

static void read_outside_trail(Swarm *swarm, const char *line) {
  PanReport *report = &swarm->report;
  report->has_states = false;
  const bool is_progress = pan_report_read(report, line);
  if (!swarm->mishap)
    swarm->mishap = pan_report_complaint(report);
  if (report->has_states)
    swarm->states += report->progress.states;
  if (is_progress || report->has_states) {
    Progress progress = report->progress;
    progress.states = swarm->states + (is_progress ? progress.states : 0);
    budget_report(&swarm->budget, progress);
  }
}

static void try_trail(Swarm *swarm, const GString *trail) {
  const SearchRequest *request = swarm->request;
  g_autoptr(GError) fault = NULL;
  if (retranslate(request->arena, request->verifier->promela, &request->verifier->table, trail->str,
                  trail->len, request->answers, &fault)) {
    swarm->has_witness = true;
    g_cancellable_cancel(swarm->budget.cancellable);
  } else if (!swarm->mishap) {
    swarm->mishap = g_strdup_printf("a job's trail cannot be used: %s", fault->message);
  }
}

static bool on_line(const char *tagged, void *data) {
  const Reader *reader = data;
  const char *mark = strstr(tagged, JOB_MARK);
  g_autofree char *job = g_strndup(mark ? mark : "", mark ? strcspn(mark, " ") : 0);
  g_autofree char *line = g_strstrip(g_strdup(mark ? mark + strlen(job) : tagged));
  GString *trail = g_hash_table_lookup(reader->trails, job);
  if (g_str_equal(line, TRAIL_BEGINS)) {
    g_hash_table_insert(reader->trails, g_steal_pointer(&job), g_string_new(NULL));
  } else if (trail && !g_str_equal(line, TRAIL_ENDS)) {
    g_string_append_c(g_string_append(trail, line), '\n');
  } else {
    lock_acquire(&reader->swarm->lock);
    if (trail)
      try_trail(reader->swarm, trail);
    else
      read_outside_trail(reader->swarm, line);
    lock_release(&reader->swarm->lock);
    g_hash_table_remove(reader->trails, job);
  }
  return true;
}

static void free_trail(void *trail) { g_string_free(trail, TRUE); }

static void launch(Swarm *swarm, guint first_job, guint count) {
  g_autoptr(GString) scripts = g_string_new(NULL);
  for (guint i = 0; i < count && !budget_exhausted(&swarm->budget); i++)
    append_job(scripts, swarm, first_job + i);
  g_autoptr(GHashTable) trails = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_trail);
  Reader reader = {swarm, trails};
  const Command command = {.argv = (const char *const *)swarm->argv,
                           .input = scripts->str,
                           .on_line = on_line,
                           .data = &reader,
                           .stops_gently = true};
  g_auto(CommandResult) result = {0};
  g_autoptr(GError) error = NULL;
  const bool has_started = command_run(&command, &swarm->budget, &result, &error);

  lock_acquire(&swarm->lock);
  if (!has_started && !swarm->error)
    swarm->error = g_steal_pointer(&error);
  if (has_started && !swarm->mishap)
    swarm->mishap = command_failure(swarm->takes_all_jobs ? "parallel" : "a job", &result);
  lock_release(&swarm->lock);
}

static void *launch_in_turn(void *data) {
  Swarm *swarm = data;
  for (;;) {
    const guint job = (guint)g_atomic_int_add(&swarm->next_job, 1);
    if (job >= swarm->request->options->swarm || budget_exhausted(&swarm->budget))
      return NULL;
    launch(swarm, job, 1);
  }
}

static void launch_all(Swarm *swarm) {
  const EngineOptions *options = swarm->request->options;
  if (swarm->takes_all_jobs) {
    launch(swarm, 0, options->swarm);
    return;
  }
  /* A launcher such as srun waits until its scheduler has room. */
  const guint at_once =
      MIN(options->swarm, options->launcher ? MAX_LAUNCHERS_AT_ONCE : options->jobs);
  g_autoptr(GPtrArray) threads = g_ptr_array_new();
  for (guint i = 1; i < at_once; i++) {
    GThread *thread = g_thread_try_new("swarm", launch_in_turn, swarm, NULL);
    if (thread)
      g_ptr_array_add(threads, thread);
  }
  launch_in_turn(swarm);
  for (guint i = 0; i < threads->len; i++)
    g_thread_join(threads->pdata[i]);
}

/* The launcher's words, then those that make it run a job. */
static GStrv job_command(const char *launcher, bool *takes_all_jobs, GError **error) {
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_auto(GStrv) words = NULL;
  if (launcher && !g_shell_parse_argv(launcher, NULL, &words, NULL)) {
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_USAGE, "the launcher '%s' is no command", launcher);
    return NULL;
  }
  if (launcher) {
    g_autofree char *path = g_find_program_in_path(words[0]);
    g_autofree char *name = g_path_get_basename(words[0]);
    if (!path) {
      g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_MISSING_PROGRAM,
                  "cannot find the launcher '%s' (the Debian package parallel has GNU parallel, "
                  "and slurm-client has srun)",
                  words[0]);
      return NULL;
    }
    g_strv_builder_addv(builder, (const char **)words);
    *takes_all_jobs = g_str_equal(name, "parallel");
  }
  if (*takes_all_jobs)
    g_strv_builder_add_many(builder, "--pipe", "-N1", "--recend", END_OF_JOB, NULL);
  g_strv_builder_add(builder, "sh");
  return g_strv_builder_end(builder);
}

static char *build_program(const SearchRequest *request, GError **error) {
  g_autofree char *path =
      verifier_compile(request->verifier, BUILD_SWARM, &request->options->budget, error);
  g_autofree char *bytes = NULL;
  gsize length = 0;
  if (!path || !g_file_get_contents(path, &bytes, &length, error))
    return NULL;
  return g_base64_encode((const guchar *)bytes, length);
}

static void explain(const Swarm *swarm, GError **error) {
  const guint jobs = swarm->request->options->swarm;
  const guint lost = jobs - MIN(jobs, swarm->report.summaries);
  g_autoptr(GString) reason = g_string_new(budget_exhausted(&swarm->request->options->budget));
  if (swarm->has_witness) {
    g_string_assign(reason, "the swarm stopped at its first witness, which is for another check");
  } else if (reason->len == 0) {
    g_string_printf(reason, "a swarm of %u found no witness, which proves nothing", jobs);
    if (lost > 0)
      g_string_append_printf(reason, "; %u of its jobs did not finish", lost);
    if (swarm->mishap)
      g_string_append_printf(reason, " (%s)", swarm->mishap);
  }
  g_set_error_literal(error, HUGOC_ERROR, HUGOC_ERROR_INTERNAL, reason->str);
}

static void pass_on(G_GNUC_UNUSED GCancellable *from, void *to) { g_cancellable_cancel(to); }

void search_by_swarm(const SearchRequest *request, GError **error) {
  const EngineOptions *options = request->options;
  const Query *query = request->verifier->promela->query;
  if (options->swarm > MAX_JOBS) {
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_USAGE, "a swarm has at most %d jobs", MAX_JOBS);
    return;
  }
  Swarm swarm = {.request = request,
                 .budget = options->budget,
                 .report = {.arena = request->verifier->arena,
                            .reached = request->reached,
                            .mark_count = query->system->mark_names.len,
                            .progress.engine = "spin"}};
  g_auto(GStrv) argv = swarm.argv = job_command(options->launcher, &swarm.takes_all_jobs, error);
  g_autofree char *program = argv ? build_program(request, error) : NULL;
  if (!program)
    return;
  swarm.program = program;
  /* The limit is for the jobs, and for all together where we know that they share a host. */
  const guint sharers = options->launcher ? 1 : MIN(options->swarm, options->jobs);
  swarm.job_memory_mb = (options->budget.memory_mb + sharers - 1) / sharers;
  swarm.budget.memory_mb = 0;

  g_autoptr(GCancellable) stop = swarm.budget.cancellable = g_cancellable_new();
  GCancellable *outer = options->budget.cancellable;
  const gulong link = outer ? g_cancellable_connect(outer, G_CALLBACK(pass_on), stop, NULL) : 0;
  g_mutex_init(&swarm.lock);
  launch_all(&swarm);
  g_mutex_clear(&swarm.lock);
  g_cancellable_disconnect(outer, link);

  for (guint i = 0; i < query->goals.len; i++) {
    request->answers[i].states = swarm.states;
    if (query->goals.items[i].kind == GOAL_COVERAGE && pan_report_covers_all(&swarm.report))
      request->answers[i].finding = FINDING_FOUND;
  }
  if (swarm.error)
    g_propagate_error(error, swarm.error);
  else
    explain(&swarm, error);
  g_free(swarm.mishap);
}
