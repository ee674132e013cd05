#include <gtest/gtest.h>
#include <sys/stat.h>

#include "apps/editor/song_work.h"
#include "apps/io/files/output_file.h"
#include "apps/io/melody/melody_file.h"
#include "apps/io/melody/midi_file.h"
#include "tests/apps/editor/take_folder.h"
#include "tests/support/measure.h"

namespace pitchwell::editor {
namespace {

using test::Signal;

class WithSong : public testing::Test {
 protected:
  void write(const std::string& name, const Signal& samples, int rate_hz = 48000, int channels = 1) {
    io::FileFormat format = test::TakeFolder::format(channels);
    format.sample_rate_hz = rate_hz;
    io::AudioWriter writer(folder.path(name), format);
    writer.write(samples);
    writer.commit();
  }

  /// The chords of E flat major on the left, from half a second on, and 3 kHz on the right.
  void write_band() {
    Signal left = test::silence(0.5, 22050);
    for (const double root : {51, 56, 58, 51}) {
      Signal chord;
      for (const double step : {0, 4, 7, 12})
        chord = test::mixed(chord, test::sing(root + step, 0.8, {.rate_hz = 22050, .peak = 0.1}));
      left = test::joined({left, chord});
    }
    const Signal right = test::sine(3000, 3.7, 22050, 0.01);
    Signal stereo;
    for (std::size_t frame = 0; frame < std::min(left.size(), right.size()); ++frame)
      stereo.insert(stereo.end(), {left[frame], right[frame]});
    write("band.wav", stereo, 22050, 2);
  }

  void bring(Job::Work (*work)(Workspace&, const std::string&, const ShowMessage&), const std::string& name) {
    Job(work(*workspace, folder.path(name), [this](const std::string& text) { told = text; })).finish();
  }

  Signal heard(int channel, double from_seconds, double to_seconds) {
    Playback& playback = workspace->playback();
    playback.cue(0);
    const int channels = playback.format().channels;
    const Signal all = test::listen(playback, workspace->frame_at(from_seconds),
                                    channels * workspace->frame_at(to_seconds - from_seconds));
    Signal one;
    for (std::size_t index = channel; index < all.size(); index += channels) one.push_back(all[index]);
    return one;
  }

  test::TakeFolder folder{test::three_notes()};
  std::unique_ptr<Workspace> workspace = folder.open();
  std::string told;
};

TEST_F(WithSong, ABackingTrackPlaysAtItsLevelAndOffsetAndGivesItsKey) {
  write_band();
  bring(load_backing, "band.wav");
  EXPECT_NE(told.find("Eb major"), std::string::npos) << told;
  const double full_db = test::partial_db(test::sine(3000, 1, 48000, 0.01), 3000);
  EXPECT_NEAR(test::partial_db(heard(1, 0.62, 0.69), 3000), full_db - 6, 0.2);
  EXPECT_NEAR(test::steady_note(heard(1, 0.2, 0.45)), 56.7, 0.02) << "the voice is on both sides";
  EXPECT_GT(test::peak(heard(0, 0.62, 0.69)), 0.02);
  workspace->change_song("", [](Song& song) { song.backing = {"band.wav", 0.2, -20}; });
  EXPECT_NEAR(test::partial_db(heard(1, 0.62, 0.69), 3000), full_db - 20, 0.2);
  EXPECT_LT(test::peak(heard(0, 0.62, 0.69)), 1e-4);
  workspace->use_backing_key();
  EXPECT_EQ(key_of(workspace->session().settings()), (Key{3, Scale::major}));
}

TEST_F(WithSong, TheSongIsSavedAndAMissingFileIsOnlyAWarning) {
  write_band();
  bring(load_backing, "band.wav");
  workspace->session().save();
  workspace = folder.open();
  EXPECT_EQ(workspace->accompaniment().channels(), 2);
  std::remove(folder.path("band.wav").c_str());
  ASSERT_EQ(mkfifo(folder.path("band.wav").c_str(), 0600), 0);
  workspace = folder.open();
  ASSERT_EQ(workspace->session().warnings().size(), 1U);
  EXPECT_NE(workspace->session().warnings()[0].find("band.wav: is not a regular file"), std::string::npos);
  EXPECT_TRUE(workspace->session().document().song.backing);
  EXPECT_NEAR(test::steady_note(heard(0, 0.2, 0.5)), 56.7, 0.02);
}

TEST_F(WithSong, AMelodyIsPutInTheSingersOctaveAndBringsItsTempo) {
  const std::vector<io::MidiNote> notes{{0.1, 0.6, 69}, {0.7, 1.2, 72}, {1.3, 1.8, 77}};
  io::write_whole_file(folder.path("tune.mid"), io::format_midi(notes));
  bring(load_melody, "tune.mid");
  EXPECT_EQ(workspace->session().document().song.tempo, Tempo(1));
  workspace->selection.select(workspace->session().pitch().notes());
  workspace->move_to_melody();
  EXPECT_NEAR(test::steady_note(heard(0, 0.2, 0.5)), 57, 0.02);
  EXPECT_NEAR(test::steady_note(heard(0, 1.4, 1.7)), 65, 0.02);
}

TEST_F(WithSong, AMidiFileGivesItsChangesOfTempoAndSignature) {
  using namespace std::string_literals;
  const std::string track =
      "\0\xFF\x58\4\3\2\x18\x08\0\xFF\x51\3\x0F\x42\x40\x03\xFF\x58\4\6\3\x18\x08\0\xFF\x2F\0"s;
  io::write_whole_file(folder.path("waltz.mid"),
                       "MThd\0\0\0\6\0\0\0\1\0\1MTrk\0\0\0"s + static_cast<char>(track.size()) + track);
  EXPECT_EQ(io::load_tempo(folder.path("waltz.mid")), (Tempo{{0, 60, 3, 4}, {3, 60, 6, 8}}));
}

TEST_F(WithSong, AligningIsOneStep) {
  write("lead.wav", test::joined({test::silence(0.05), test::three_notes()}));
  bring(align_to, "lead.wav");
  EXPECT_NE(told.find("50 ms"), std::string::npos) << told;
  EXPECT_NEAR(workspace->session().pitch().notes()[1].heard.start_seconds, 0.75, 0.01);
  workspace->undo();
  EXPECT_TRUE(workspace->session().document().edits.empty());
}

}  // namespace
}  // namespace pitchwell::editor
