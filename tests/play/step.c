#include "tests/play/suites.h"

#define OFFICE "$E/deadlock/office.puml"
#define STEP(commands, arguments) "printf '%s\\n' " commands " | hugoc --step " arguments

static void test_moves(void) {
  EXPECT_SCRIPT(STEP("3 3 back 'show ann'", OFFICE), 0,
                "#2   ann: after 1 h: Idle -> WantsFirst; sends take(ann) to scanner",
                "queued: take(ann)", "in Idle; first = scanner; second = printer");
  EXPECT_SCRIPT(STEP("'random 5' 'back 2' chart", OFFICE), 0, "After step 5", "After step 3");
}

/* Bob and both devices start, and each device is asked, grants and is heard. */
static void test_until(void) {
  EXPECT_SCRIPT(STEP("'until bob.in(Copying)'", OFFICE), 0, "After step 8", "in Copying");
  EXPECT_SCRIPT(STEP("'until bob.in(Copying) && ann.in(Copying)'", OFFICE), 3,
                "No run from here makes");
  EXPECT_SCRIPT(STEP("'until sink.got == 40'", "$D/burst.puml"), 0, "got = 40");
  EXPECT_SCRIPT(STEP("'until deadlock'", OFFICE), 0, "This is a deadlock");
}

static void test_counterexample(void) {
  EXPECT_SCRIPT(STEP("back", "--check deadlock " OFFICE), 0, "After step 12", "This is a deadlock",
                "After step 11");
  EXPECT_SCRIPT(STEP("'check delivered_twice'", "$E/abp/faulty.puml"), 0, "sends deliver");
  EXPECT_SCRIPT(STEP("", "--invariant 'thrower.side != 2' $D/dice.puml"), 0, "side = 2");
}

static void test_save(void) {
  EXPECT_SCRIPT(
      STEP("'random 30' 'save walk.puml'",
           "$E/abp/abp.puml") " && hugoc --scenario 'run of walk' $E/abp/abp.puml walk.puml",
      0, "PASS run of walk: satisfiable");
  EXPECT_SCRIPT("cp " OFFICE " . && " STEP("'save office.puml'", "office.puml"), 2, "is an input");
}

static void test_mistakes(void) {
  EXPECT_SCRIPT(STEP("1 jump", OFFICE), 2, "<stdin>:2: error: there is no command 'jump'");
  EXPECT_SCRIPT(STEP("5", OFFICE), 2, "from 1 to 4");
  EXPECT_SCRIPT(STEP("'until carl.in(Idle)'", OFFICE), 2, "carl");
  EXPECT_SCRIPT("hugoc --step - <" OFFICE, 2, "the model cannot come from there");
}

/* Tab completes, the arrows edit and recall, and a mistake does not end the session. */
static void test_terminal(void) {
  if (!test_has_program("tmux"))
    return;
  EXPECT_SCRIPT("t() { tmux -S socket -f /dev/null \"$@\"; }; trap 't kill-server' EXIT;"
                "await() { for i in $(seq 600); do t capture-pane -p | grep -q \"$1\" && return; "
                "sleep 0.1; done;"
                "  t capture-pane -p; exit 1; };"
                "t new-session -d -x 120 -y 150 \"hugoc --step " OFFICE
                "; echo status \\$?; cat\"; await '^hugoc>';"
                "t send-keys un Tab ' bob.in(Cop' Tab ')' Enter; await 'After step 8';"
                "t send-keys jump Enter; await 'no command';"
                "t send-keys bck Left Left a Enter; await 'After step 7';"
                "t send-keys Up Enter; await 'After step 6';"
                "t send-keys quit Enter; await 'status 0'; t capture-pane -p",
                0, "hugoc> until bob.in(Copying)");
}

static void test_time(void) {
  EXPECT_SCRIPT(STEP("1 1 1", "--timed $D/retry.puml"), 0, "time passes until 1 s",
                "After step 2, at 1 s");
  EXPECT_SCRIPT(STEP("'until client.in(Gone)'", "--timed $D/retry.puml"), 0, "at 3.5 s");
  EXPECT_SCRIPT(STEP("", "--timed --invariant '!client.in(Gone)' $D/retry.puml"), 0, "in Gone");
}

static void test_crowds(void) {
#define LOCK "-D N=100 $D/../../cases/populations/lock.puml"
  EXPECT_SCRIPT(STEP("show", LOCK), 0, "c[0..99]  in initial");
  EXPECT_SCRIPT(STEP("9 show", LOCK), 0, "c[0..6], c[8..99]  in initial");
  EXPECT_SCRIPT("hugoc --simulate 9 --invariant '!c[7].in(Idle)' " LOCK, 1,
                "c[0..6], c[8..99] are in initial");
  EXPECT_SCRIPT(STEP("", "$D/sessions.puml") " | grep -c 'not created'", 1, "0");
}

/* Each of the objects that a run calls session1 has a lifeline of its own. */
static void test_save_created(void) {
  EXPECT_SCRIPT(
      STEP("'random 40' chart 'save walk.puml'",
           "$D/sessions.puml") " >shown; grep -q session4 walk.puml && ! grep -q session4 shown &&"
                               "hugoc --scenario 'run of walk' $D/sessions.puml walk.puml",
      0, "PASS run of walk: satisfiable");
}

void add_step_tests(void) {
  g_test_add_func("/step/crowds", test_crowds);
  g_test_add_func("/step/save-created", test_save_created);
  g_test_add_func("/step/time", test_time);
  g_test_add_func("/step/moves", test_moves);
  g_test_add_func("/step/until", test_until);
  g_test_add_func("/step/counterexample", test_counterexample);
  g_test_add_func("/step/save", test_save);
  g_test_add_func("/step/mistakes", test_mistakes);
  g_test_add_func("/step/terminal", test_terminal);
}
