#include "tests/play/suites.h"

/* `send FROM TO MESSAGE [ARGUMENTS]` and `at TIME FROM TO MESSAGE` print a line. */
#define LOG(lines, arguments)                                                                      \
  "send() { echo \"{\\\"from\\\": \\\"$1\\\", \\\"to\\\": \\\"$2\\\", \\\"message\\\": \\\"$3\\\"" \
  "${4:+, \\\"arguments\\\": [$4]}$time}\"; };"                                                    \
  "at() { time=\", \\\"time\\\": $1\"; shift; send \"$@\"; time=; };"                              \
  "{ " lines "; } | hugoc --log - " arguments
#define OFFICE "$E/deadlock/office.puml"
#define ANN_ASKS "send ann scanner take '\"ann\"'"

static void test_mismatch(void) {
  EXPECT_SCRIPT(LOG(ANN_ASKS "; echo; send scanner ann granted; send scanner ann granted", OFFICE),
                1, "<stdin>:4: unsatisfiable", "scanner is in Taken",
                "ann sends take(ann) to printer");
  EXPECT_SCRIPT(LOG("send anne scanner take", OFFICE), 1, "has no object 'anne'");
  EXPECT_SCRIPT(LOG("send ann scanner take 3", OFFICE), 1, "argument 1 is no value");
  EXPECT_SCRIPT(LOG("send ann scanner take '\"bob\"'", "--json " OFFICE), 1, "\"line\" : 1");
}

static void test_malformed(void) {
  EXPECT_SCRIPT(LOG(ANN_ASKS "; echo '{\"from\": \"ann\"'", OFFICE), 2, "<stdin>:2: error");
  EXPECT_SCRIPT(LOG("echo '{\"from\": \"ann\", \"to\": 1}'", OFFICE), 2, "needs a string \"to\"");
  EXPECT_SCRIPT(LOG("echo '[]'", OFFICE), 2, "not one JSON object");
  EXPECT_SCRIPT(LOG("echo", OFFICE), 3, "the log is empty");
  EXPECT_SCRIPT("hugoc --log missing " OFFICE, 2, "cannot open");
  EXPECT_SCRIPT("echo >log; hugoc --log log -o log " OFFICE, 2, "is an input");
}

static void test_long_queue(void) {
#define BURST(items)                                                                               \
  LOG("for i in $(seq " items "); do send source sink item; done;"                                 \
      "send source sink go; send sink source thanks",                                              \
      "--queue-size 2 $D/burst.puml")
  EXPECT_SCRIPT(BURST("40"), 0, "42 sends");
  EXPECT_SCRIPT(BURST("39"), 1, "<stdin>:40:");
}

/* An object that lags too far is given up, but only its own lines are then in doubt. */
static void test_lag(void) {
#define MANY(to, message) "yes \"$(send sensor " to " " message ")\" | head -n 3000;"
  EXPECT_SCRIPT(LOG(MANY("logger", "reading") "send logger sensor reading", "$D/sink.puml"), 1,
                ":3001:");
  EXPECT_SCRIPT(LOG(MANY("monitor", "sample") "send monitor logger report", "$D/sink.puml"), 0,
                "3,001");
  EXPECT_SCRIPT(LOG(MANY("monitor", "sample") "send monitor logger sample", "$D/sink.puml"), 3,
                "too far behind");
  EXPECT_SCRIPT(LOG(MANY("monitor", "sample") "send sensor logger sample", "$D/sink.puml"), 1,
                ":3001:");
}

static void test_environment(void) {
#define READING(value) "send environment thermostat reading " value ";"
  EXPECT_SCRIPT(LOG(READING("30") READING("-40")
                        READING("25") "send thermostat environment heat -40",
                    "$D/thermostat.puml"),
                0, "4 sends");
  EXPECT_SCRIPT(LOG(READING("18") "send thermostat environment heat 18", "$D/thermostat.puml"), 1,
                ":2:");
  EXPECT_SCRIPT(LOG("send thermostat environment heat 17", "$D/thermostat.puml"), 1, ":1:");
  EXPECT_SCRIPT(LOG("send thermostat environment heat 17", "--partial $D/thermostat.puml"), 0,
                "1 send");
  EXPECT_SCRIPT(LOG("send thermostat environment heat 3", "--partial $D/thermostat.puml"), 3,
                "only some values");
}

static void test_open_arguments(void) {
#define THROW "send thrower teller thrown; send teller thrower two;"
  EXPECT_SCRIPT(LOG(THROW "send thrower teller right", "$D/dice.puml"), 0, "3 sends");
  EXPECT_SCRIPT(LOG(THROW "send thrower teller wrong", "$D/dice.puml"), 1, ":3:");
}

static void test_anywhere(void) {
  EXPECT_SCRIPT(LOG("send ann scanner release", OFFICE), 1, ":1:");
  EXPECT_SCRIPT(LOG("send ann scanner release", "--anywhere " OFFICE), 0, "1 send");
  EXPECT_SCRIPT(LOG("send ann scanner release", "--anywhere --max-states 5 " OFFICE), 3,
                "too many states");
}

/* The answer comes 1 to 3 s after the question, and the client waits 2.5 s. */
static void test_time(void) {
#define RETRY "--timed $D/retry.puml"
#define ASK "at 1.25 client server ask;"
  EXPECT_SCRIPT(LOG(ASK "at 2.25 server client answer; at 12.25 client server ask", RETRY), 0,
                "3 sends");
  EXPECT_SCRIPT(LOG(ASK "at 3.701 server client answer", RETRY), 0, "2 sends");
  EXPECT_SCRIPT(LOG(ASK "at 3.75 client server cancel; at 3.75 server client answer", RETRY), 0,
                "3 sends");
  EXPECT_SCRIPT(LOG(ASK "at 2.249 server client answer", RETRY), 1, ":2:");
  EXPECT_SCRIPT(LOG(ASK "at 2.249 server client answer", "$D/retry.puml"), 0, "2 sends");
  EXPECT_SCRIPT(LOG(ASK "at 3.751 server client answer", RETRY), 1, "was due",
                "client sends cancel");
  EXPECT_SCRIPT(LOG(ASK "at 3.7 client server cancel", RETRY), 1, ":2:");
  EXPECT_SCRIPT(LOG("at 1700000000.5 server client answer; at 1700000001.5 client server ask",
                    "--anywhere " RETRY),
                0, "2 sends");
  EXPECT_SCRIPT(LOG("at 1700000000.5 client server ask; at 1700000001.4 server client answer",
                    "--anywhere " RETRY),
                1, ":2:");
  EXPECT_SCRIPT(LOG(ASK "at 1 server client answer", RETRY), 2, "earlier");
  EXPECT_SCRIPT(LOG(ASK "send server client answer", RETRY), 2, "every line");
}

/* The sensor sends to the logger after 1 s, before it can send to the monitor. */
static void test_order_in_time(void) {
  EXPECT_SCRIPT(LOG("send sensor monitor sample", "$D/sink.puml"), 0, "1 send");
  EXPECT_SCRIPT(LOG("send sensor monitor sample", "--timed $D/sink.puml"), 1, ":1:");
  EXPECT_SCRIPT(
      LOG("send sensor logger reading; send sensor monitor sample; send monitor logger report",
          "--timed $D/sink.puml"),
      0, "3 sends");
}

/* Strings that the model does not name still differ from each other. */
static void test_strings(void) {
#define GREET(name) "send environment echo hello '\"" name "\"';"
#define REPLY(name) "send echo environment welcome '\"" name "\"'"
  EXPECT_SCRIPT(LOG(GREET("ann") REPLY("ann"), "$D/echo.puml"), 0, "2 sends");
  EXPECT_SCRIPT(LOG(GREET("ann") REPLY("bob"), "$D/echo.puml"), 1, ":2:");
  EXPECT_SCRIPT(LOG(GREET("root") REPLY("root"), "$D/echo.puml"), 1, ":2:");
}

/* The source sends 1, 2 and 3, and the mirror tells the screen of each that it gets. */
static void test_links(void) {
#define SENT "for n in 1 2 3; do send source mirror number $n; done;"
#define SEEN(numbers, network)                                                                     \
  LOG(SENT "for n in " numbers "; do send mirror screen seen $n; done", network " $D/mirror.puml")
  EXPECT_SCRIPT(SEEN("1 3", ""), 1, ":5:");
  EXPECT_SCRIPT(SEEN("1 3", "--network lossy"), 0, "5 sends");
  EXPECT_SCRIPT(SEEN("3 1", "--network lossy,delayed"), 1, ":5:");
  EXPECT_SCRIPT(SEEN("3", "--network 'lossy 2'"), 0, "4 sends");
  EXPECT_SCRIPT(SEEN("3", "--network 'lossy 1'"), 1, ":4:", "seen(1)", "seen(2)");
  EXPECT_SCRIPT(SEEN("1 1 2 3 3", "--network duplicating"), 0, "8 sends");
  EXPECT_SCRIPT(SEEN("1 1 1", "--network duplicating"), 1, ":6:");
  EXPECT_SCRIPT(SEEN("3 1 2", "--network unordered"), 0, "6 sends");
  EXPECT_SCRIPT(SEEN("3 1 3", "--network unordered,duplicating"), 1, ":6:");
}

static void test_links_in_time(void) {
#define AT(time, n) "time=', \"time\": " time "'; send mirror screen seen " n ";"
#define TIMED(lines, network)                                                                      \
  LOG("time=', \"time\": 0';" SENT lines ":", "--timed --network '" network "' $D/mirror.puml")
  EXPECT_SCRIPT(TIMED(AT("0.001", "1") AT("0.0042", "2") AT("0.005", "3"), "delayed 1..5 ms"), 0,
                "6 sends");
  EXPECT_SCRIPT(TIMED(AT("0.0009", "1"), "delayed 1..5 ms"), 1, ":4:");
  EXPECT_SCRIPT(TIMED(AT("0.002", "1") AT("0.0051", "2"), "delayed 1..5 ms"), 1, ":5:", "was due");
  EXPECT_SCRIPT(TIMED(AT("0.002", "2") AT("0.003", "1"), "unordered, delayed 1..5 ms"), 0,
                "5 sends");
  EXPECT_SCRIPT(TIMED(AT("0.002", "3"), "lossy, delayed 1..5 ms"), 0, "4 sends");
  EXPECT_SCRIPT(TIMED(AT("0.002", "1") AT("0.006", "2"), "lossy, delayed 1..5 ms"), 1, ":5:");
  EXPECT_SCRIPT(TIMED(AT("0.002", "1"), "lossy"), 1, ":4:");
  EXPECT_SCRIPT(TIMED(AT("3000", "1"), "delayed"), 0, "4 sends");
}

/* A thousand messages that were never answered are still counted exactly. */
static void test_many_losses(void) {
#define PINGS(pongs)                                                                               \
  LOG("yes \"$(send pinger mirror number 7)\" | head -n 1000;"                                     \
      "yes \"$(send mirror screen seen 7)\" | head -n " pongs,                                     \
      "--network lossy,delayed $D/mirror.puml")
  EXPECT_SCRIPT(PINGS("1000"), 0, "2,000 sends");
  EXPECT_SCRIPT(PINGS("1001"), 1, ":2001:");
}

static void test_created(void) {
#define SESSIONS "$D/sessions.puml"
#define OPENS(client, name)                                                                        \
  "send " client " server connect '\"" client "\"'; send server " client " accepted \"\\\"" name   \
  "\\\"\";"
#define ASKS(client, name) "send " client " " name " request; send " name " " client " response;"
#define CLOSES(client, name) "send " client " " name " close;"
  EXPECT_SCRIPT(
      LOG(OPENS("ann", "x") OPENS("bob", "y") ASKS("bob", "y") ASKS("ann", "x") ":", SESSIONS), 0,
      "8 sends");
  EXPECT_SCRIPT(LOG(OPENS("ann", "x") OPENS("bob", "y") ASKS("ann", "y") ":", SESSIONS), 1,
                ":5:", "ann sends request to x", "y is in Open");
  EXPECT_SCRIPT(LOG(OPENS("ann", "x") OPENS("bob", "x") ":", SESSIONS), 1,
                ":4:", "accepted(a new Session)");
  EXPECT_SCRIPT(LOG(OPENS("ann", "x") ASKS("ann", "x") CLOSES("ann", "x") OPENS("bob", "x")
                        ASKS("bob", "x") ":",
                    SESSIONS),
                0, "9 sends");
  EXPECT_SCRIPT(LOG("send ann sever connect", SESSIONS), 1, "did you mean 'server'");
  EXPECT_SCRIPT(
      LOG("send ann server connect; send server x create; send server ann accepted", SESSIONS), 0,
      "2 sends", "are not checked");
#define MANY_SESSIONS                                                                              \
  "for i in $(seq 100); do " OPENS("ann", "s$i") ASKS("ann", "s$i") CLOSES("ann", "s$i") "done;"
  EXPECT_SCRIPT(LOG(MANY_SESSIONS "send s100 ann response", SESSIONS), 1, ":501:");
  EXPECT_SCRIPT(LOG(MANY_SESSIONS ":", "--network lossy,delayed " SESSIONS), 0, "500 sends");
  EXPECT_SCRIPT(LOG(ASKS("ann", "x") CLOSES("ann", "x") ":", "--anywhere " SESSIONS), 0, "3 sends");
}

/* Two clients take turns with the lock. Each line in turn is doubled. */
static void test_doubled_line(void) {
  EXPECT_SCRIPT(
      "send() { echo \"{\\\"from\\\": \\\"$1\\\", \\\"to\\\": \\\"$2\\\", \\\"message\\\": "
      "\\\"$3\\\"}\"; };"
      "for i in 1 2; do send 'c[0]' server acquire; send 'c[1]' server acquire;"
      "for c in 'c[0]' 'c[1]'; do send server $c grant; send $c server release; done; done >log;"
      "hugoc --log log $D/../../cases/populations/lock.puml || exit 9;"
      "for n in $(seq 12); do sed ${n}p log | hugoc --log - $D/../../cases/populations/lock.puml |"
      "grep -q \"^FAIL <stdin>:$((n + 1)):\" || exit 8; done",
      0, "12 sends");
}

static void test_encodings(void) {
  EXPECT_SCRIPT(LOG("printf '\\357\\273\\277\\r\\n';" ANN_ASKS " | sed 's/$/\\r/';"
                    "send scanner ann granted | tr -d '\\n'",
                    OFFICE),
                0, "2 sends");
}

static void test_odd_values(void) {
#define READS(value)                                                                               \
  "send environment thermostat reading " value "; send thermostat environment heat -1"
  EXPECT_SCRIPT(LOG(READS("-1"), "$D/thermostat.puml"), 0, "2 sends");
  EXPECT_SCRIPT(LOG(READS("18446744073709551615"), "$D/thermostat.puml"), 1, ":1:", "is no value");
  EXPECT_SCRIPT(LOG(ANN_ASKS " | sed 's/\\[.*\\]/null/'", OFFICE), 0, "1 send");
  EXPECT_SCRIPT(LOG("at 1700000000 client server ask", RETRY), 1, "--anywhere");
  EXPECT_SCRIPT(LOG("send server x create", SESSIONS), 3, "the log has no send");
}

/* The environment speaks of created objects, and has them deleted. */
static void test_created_in_open_design(void) {
#define JOB(name)                                                                                  \
  "send environment pool submit; send pool environment started \"\\\"" name "\\\"\";"
#define CANCEL(name) "send environment pool cancel \"\\\"" name "\\\"\";"
#define JOBS "--open $D/jobs.puml"
  EXPECT_SCRIPT(LOG("for i in $(seq 40); do " JOB("j$i") JOB("k")
                        CANCEL("j$i") "send k environment done; done",
                    JOBS),
                0, "240 sends");
  EXPECT_SCRIPT(LOG(JOB("a") "send a environment done;" CANCEL("a") ":", JOBS), 1, ":4:");
  EXPECT_SCRIPT(LOG(JOB("a") CANCEL("a") JOB("b") "send a environment done", JOBS), 1, ":6:");
  /* To see that only room is lacking takes each of 2^16 ways in which the jobs may have begun. */
#define TOO_MANY_JOBS "for i in $(seq 17); do " JOB("j$i") "done"
  EXPECT_SCRIPT(LOG(TOO_MANY_JOBS, "--max-states 200 " JOBS), 3, ":34:", "too many states");
  if (test_is_thorough())
    EXPECT_SCRIPT(LOG(TOO_MANY_JOBS, JOBS), 3, ":34:", "room");
}

void add_log_tests(void) {
  g_test_add_func("/log/odd-values", test_odd_values);
  g_test_add_func("/log/created-in-open-design", test_created_in_open_design);
  g_test_add_func("/log/links", test_links);
  g_test_add_func("/log/links-in-time", test_links_in_time);
  g_test_add_func("/log/many-losses", test_many_losses);
  g_test_add_func("/log/created", test_created);
  g_test_add_func("/log/doubled-line", test_doubled_line);
  g_test_add_func("/log/encodings", test_encodings);
  g_test_add_func("/log/time", test_time);
  g_test_add_func("/log/order-in-time", test_order_in_time);
  g_test_add_func("/log/strings", test_strings);
  g_test_add_func("/log/mismatch", test_mismatch);
  g_test_add_func("/log/malformed", test_malformed);
  g_test_add_func("/log/long-queue", test_long_queue);
  g_test_add_func("/log/lag", test_lag);
  g_test_add_func("/log/environment", test_environment);
  g_test_add_func("/log/open-arguments", test_open_arguments);
  g_test_add_func("/log/anywhere", test_anywhere);
}
