#include <gtest/gtest.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <functional>

#include "dsp/harmonizer.h"
#include "tests/dsp/listen/receiver.h"
#include "tests/support/singer.h"

namespace pitchwell::test {
namespace {

enum class Verdict { made_none, made_one, cannot_watch, crashed };

/// Does `work` in a child process that the kernel ends at its first system call.
Verdict watch_system_calls(const std::function<void()>& work) {
  // UndefinedBehaviorSanitizer, which comes with this one, opens a pipe to check a type that it has not
  // cached.
#ifdef __SANITIZE_ADDRESS__
  return Verdict::cannot_watch;
#endif
  const pid_t child = fork();
  if (child == 0) {
    const rlimit no_core_file{};
    setrlimit(RLIMIT_CORE, &no_core_file);
    std::array<sock_filter, 4> rules{{
        {BPF_LD | BPF_W | BPF_ABS, 0, 0, offsetof(seccomp_data, nr)},
        {BPF_JMP | BPF_JEQ | BPF_K, 0, 1, SYS_exit_group},
        {BPF_RET | BPF_K, 0, 0, SECCOMP_RET_ALLOW},
        {BPF_RET | BPF_K, 0, 0, SECCOMP_RET_KILL_PROCESS},
    }};
    const sock_fprog program{rules.size(), rules.data()};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) != 0) {
      _exit(1);
    }
    work();
    _exit(0);
  }
  int status = 0;
  if (child < 0 || waitpid(child, &status, 0) != child) return Verdict::crashed;
  if (WIFEXITED(status)) return WEXITSTATUS(status) == 0 ? Verdict::made_none : Verdict::cannot_watch;
  return WTERMSIG(status) == SIGSYS ? Verdict::made_one : Verdict::crashed;
}

TEST(Transcriber, MakesNoSystemCallWhateverItListensFor) {
  if (watch_system_calls([] {}) == Verdict::cannot_watch)
    GTEST_SKIP() << "needs seccomp filters, and no sanitizer";
  Transcriber transcriber(usual_rate_hz, 1);
  const Audio audio{sing(melody({50.3, 55.4}, 0.4), 0.8)};
  const Blocks blocks{64};
  Receiver receiver;
  const auto perform = [&] {
    ListenerSettings settings;
    for (const ListenFor listen : {ListenFor::notes, ListenFor::key, ListenFor::chord}) {
      settings.set(ListenerParameter::listen, static_cast<float>(listen));
      transcriber.set(settings);
      receiver.play(transcriber, audio, blocks);
    }
  };
  EXPECT_EQ(watch_system_calls(perform), Verdict::made_none);
}

TEST(Corrector, MakesNoSystemCallThroughModeChangesMidiAndTuningSwaps) {
  const Verdict control = watch_system_calls([] { syscall(SYS_getpid); });
  if (control == Verdict::cannot_watch) GTEST_SKIP() << "needs seccomp filters, and no sanitizer";
  ASSERT_EQ(control, Verdict::made_one);

  Harmonizer corrector(usual_rate_hz, 1, 1);
  Signal audio = sing(melody({50.3, 55.4, 62.2}, 0.4), 1.2);
  const std::array note_lists{NoteList(), parse_notes("C Eb G")};
  const Tuning tuning;
  const auto perform = [&] {
    for (std::size_t block = 0; (block + 1) * 64 <= audio.size(); ++block) {
      corrector.set(Parameter::mode, static_cast<float>(block / 100 % 4));
      const std::size_t detector = block / 300;
      corrector.set(Parameter::detector, static_cast<float>(detector));
      corrector.set(Parameter::transpose, static_cast<float>(block / 70 % 5));
      corrector.set_notes(note_lists[block / 50 % 2]);
      corrector.set(VoiceParameter::voice1_interval, static_cast<float>(block / 30 % 17));
      corrector.set_tuning(tuning);
      const std::array<std::uint8_t, 3> message{0x90, static_cast<std::uint8_t>(block % 128),
                                                static_cast<std::uint8_t>(block % 3)};
      for (int copy = 0; copy < 50; ++copy) corrector.receive_midi(message);
      float* const samples = &audio[block * 64];
      corrector.process(&samples, &samples, 64);
    }
    corrector.reset();
  };
  EXPECT_EQ(watch_system_calls(perform), Verdict::made_none);
}

}  // namespace
}  // namespace pitchwell::test
