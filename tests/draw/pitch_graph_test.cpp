#include "draw/pitch_graph.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <limits>

#include "draw/axes.h"
#include "draw/cents_meter.h"
#include "draw/live_trace.h"
#include "draw/picture.h"
#include "dsp/error.h"
#include "tests/draw/image.h"

namespace pitchwell::draw {
namespace {

using test::Image;
constexpr float not_a_number = std::numeric_limits<float>::quiet_NaN();

Lanes lanes_of(std::string_view key_text, float reference_hz = 440) {
  const Key key = parse_key(key_text);
  Settings settings;
  settings.set(Parameter::root, static_cast<float>(key.root));
  settings.set(Parameter::scale, static_cast<float>(key.scale));
  settings.set(Parameter::reference, reference_hz);
  return lanes_for(settings);
}

GraphMap draw_graph(const Image& image, TimeRange time, PitchCurve sung, PitchCurve corrected,
                    GraphStyle style = {.line_width = 3}) {
  const NoteRange notes{54.5, 66.5};
  draw_pitch_graph(image.cairo(), image.box(), {time, notes, sung, corrected, {}, {}}, lanes_of("Am"), style);
  return map_graph(image.box(), time, notes, style);
}

TEST(PitchGraph, ShowsSungInGreyAndCorrectedInColourWithGapsLeftOpen) {
  std::vector<float> sung(300, 59.4F);
  std::vector<float> corrected(300, 60);
  std::fill_n(sung.begin() + 100, 100, 0.0F);
  std::fill_n(corrected.begin() + 100, 100, not_a_number);
  const Image image(600, 400);
  const GraphMap map = draw_graph(image, {0, 3}, {sung, 0, 0.01}, {corrected, 0, 0.01});
  for (const double seconds : {0.3, 2.7}) {
    EXPECT_TRUE(image.shows(map.x(seconds), map.y(59.4), theme::sung));
    EXPECT_TRUE(image.shows(map.x(seconds), map.y(60), theme::corrected));
  }
  const Box gap{map.x(1.1), 0, map.x(1.9) - map.x(1.1), map.plot.height};
  EXPECT_EQ(image.count(gap, theme::sung) + image.count(gap, theme::corrected), 0);
}

TEST(PitchGraph, MarksTheScaleAndItsRoot) {
  const Image image(600, 400);
  const GraphMap map = draw_graph(image, {0, 1}, {}, {});
  EXPECT_TRUE(image.shows(90, map.y(57.25), theme::lane_of_root, 0.01));
  EXPECT_TRUE(image.shows(90, map.y(58.25), theme::lane_outside_scale, 0.01));
  EXPECT_TRUE(image.shows(90, map.y(59.25), theme::lane_in_scale, 0.01));
}

TEST(PitchGraph, KeepsTheShapeOfVibratoToAPixel) {
  const auto note_at = [](double seconds) { return 60 + 2 * std::sin(20 * seconds); };
  std::vector<float> notes(1000);
  for (std::size_t index = 0; index < notes.size(); ++index) {
    notes[index] = static_cast<float>(note_at(0.001 * static_cast<double>(index)));
  }
  const Image image(600, 400);
  const GraphMap map = draw_graph(image, {0, 1}, {}, {notes, 0, 0.001});
  for (int step = 1; step < 99; ++step) {
    EXPECT_TRUE(image.shows(map.x(step / 100.0), map.y(note_at(step / 100.0)), theme::corrected)) << step;
  }
}

TEST(PitchGraph, ShowsWhereATangledCurveDwells) {
  std::vector<float> notes(100'000);
  for (std::size_t index = 0; index < notes.size(); ++index) notes[index] = index / 40 % 2 == 0 ? 57 : 64;
  const Image image(600, 400);
  const GraphMap map = draw_graph(image, {0, 1000}, {}, {notes, 0, 0.01});
  EXPECT_TRUE(image.shows(300, map.y(57), theme::corrected));
  EXPECT_TRUE(image.shows(300, map.y(64), theme::corrected));
  EXPECT_FALSE(image.shows(300, map.y(60.5), theme::corrected, 0.5));
}

TEST(PitchGraph, LeavesATransparentBackgroundTransparent) {
  const std::vector<float> notes(100, 60);
  const Image image(600, 400);
  const GraphMap map = draw_graph(image, {0, 1}, {}, {notes, 0, 0.01},
                                  {.keyboard = false, .transparent = true, .line_width = 3});
  EXPECT_EQ(image.at(90, map.y(58)).alpha, 0);
  EXPECT_EQ(image.at(90, map.y(60)).alpha, 1);
}

TEST(PitchGraph, StaysInItsBoxWhateverItIsGiven) {
  const std::vector<float> notes{60, 1e30F, -5, 199, 0.001F, std::numeric_limits<float>::infinity(), 61};
  for (const double size : {0.0, 1.0, 53.0, 80.0}) {
    for (const TimeRange time :
         {TimeRange{0, 0}, {1, 0}, {0, 1e-6}, {0, 0.07}, {0, 1e9}, {0, not_a_number}}) {
      const Image image(100, 100);
      draw_pitch_graph(image.cairo(), {10, 10, size, size}, {time, {50, 70}, {notes}, {notes}, 60, {}},
                       lanes_of("C"), {.legend = true});
      EXPECT_FALSE(image.failed());
      EXPECT_EQ(image.at(9, 30).alpha + image.at(30, 9).alpha + image.at(11 + size, 11).alpha, 0);
    }
  }
}

TEST(Lanes, FollowTheKeyAndTheReference) {
  const Lanes lanes = lanes_of("F major", 415.3047F);
  EXPECT_NEAR(lanes.offset, -1, 1e-4);
  EXPECT_EQ(lanes.key_at(68), 69);
  EXPECT_TRUE(lanes.allows(70));
  EXPECT_FALSE(lanes.allows(71));
  EXPECT_EQ(key_label(70, lanes.flats), "Bb4");
  EXPECT_EQ(key_label(70, lanes_of("B major").flats), "A#4");
}

TEST(FitNotes, IgnoresAStrayOctaveButNotAShortNote) {
  std::vector<float> notes(2000, 60);
  notes[7] = 84;
  std::fill_n(notes.begin() + 100, 30, 45.0F);
  EXPECT_EQ(fit_notes({{notes}}), (NoteRange{42.5, 62.5}));
  EXPECT_GE(fit_notes({}).semitones(), 12);
}

TEST(Axes, LabelTimeAsFinelyAsTheZoomNeeds) {
  EXPECT_EQ(format_time(65.25, 2), "1:05.25");
  EXPECT_EQ(format_time(59.96, 1), "1:00.0");
  EXPECT_EQ(format_time(3725, 0), "1:02:05");
  EXPECT_EQ(time_ticks({0, 600}, 400).seconds, (std::vector<double>{0, 120, 240, 360, 480, 600}));
  EXPECT_EQ(time_ticks({1, 1.1}, 400).decimals, 2);
}

TEST(LiveTrace, JoinsUnevenReadingsAndDropsOldOnes) {
  LiveTrace trace(1);
  trace.add(0.01, 60, 60);
  trace.add(0.04, 64, 60);
  const auto notes = trace.sung().notes;
  EXPECT_NEAR(notes.back(), 64, 1e-4);
  EXPECT_NEAR(notes[notes.size() - 5], 62, 1e-4);
  for (int step = 0; step < 35; ++step) trace.add(0.03, 0, 0);
  for (const float note : trace.sung().notes) ASSERT_EQ(note, 0);
}

TEST(LiveTrace, GlidesAfterANewRegisterButNotAfterABlip) {
  LiveTrace trace;
  const NoteRange start = trace.notes();
  for (int step = 0; step < 100; ++step) trace.add(0.01, step % 50 < 3 ? 85 : 61, 0);
  EXPECT_EQ(trace.notes(), start);
  for (int step = 0; step < 200; ++step) {
    const double before = trace.notes().lowest;
    trace.add(0.01, 80, 80);
    ASSERT_LT(std::abs(trace.notes().lowest - before), 1);
  }
  EXPECT_LT(trace.notes().lowest, 78);
  EXPECT_GT(trace.notes().highest, 82);
}

TEST(LiveTrace, WidensToHoldATargetFarFromTheVoice) {
  LiveTrace trace;
  for (int step = 0; step < 200; ++step) trace.add(0.01, 72, 48);
  EXPECT_LT(trace.notes().lowest, 47);
  EXPECT_GT(trace.notes().highest, 73);
}

TEST(CentsMeter, PointsLeftForFlatAndRightForSharp) {
  for (const float cents : {-40.0F, 40.0F}) {
    const Image image(300, 40);
    const PitchReading reading{57 + cents / 100, 0, 57};
    draw_cents_meter(image.cairo(), image.box(), reading);
    EXPECT_NEAR(cents_off(reading), cents, 0.01);
    EXPECT_TRUE(image.shows(150 + 2.74 * cents, 14, theme::alarm));
    EXPECT_FALSE(image.shows(150 - 2.74 * cents, 14, theme::alarm));
  }
}

TEST(Text, SurvivesAnyBytesAndIsCutToFit) {
  const Image image(200, 20);
  for (const char* text :
       {"caf\xe9", "\xed\xa0\x80", "\xef\xbf\xbf", "\xf4\x90\x80\x80", "\xc0\x80", "\xe2\x99"}) {
    EXPECT_GT(draw_text(image.cairo(), text, 0, 10, {}), 0);
    ASSERT_FALSE(image.failed());
  }
  const std::string cut = fit_text(image.cairo(), "ééééééééééééééééééééé", 50, {});
  EXPECT_TRUE(cut.ends_with("é…")) << cut;
  EXPECT_LE(text_width(image.cairo(), cut, {}), 50);
}

TEST(Picture, IsPngOrSvgAndKeepsTextFromBecomingMarkup) {
  const auto paint = [](cairo_t* cairo) { draw_text(cairo, "<script>", 0, 10, {}); };
  const std::string png = make_picture(PictureFormat::png, 60, 20, 2, paint);
  EXPECT_EQ(png.substr(1, 3), "PNG");
  EXPECT_EQ(png[19], 120) << "the low byte of the width";
  const std::string svg = make_picture(PictureFormat::svg, 60, 20, 2, paint);
  EXPECT_NE(svg.find("</svg>"), std::string::npos);
  EXPECT_EQ(svg.find("<script>"), std::string::npos);
  EXPECT_THROW(make_picture(PictureFormat::png, 0, 20, 1, paint), Error);
}

}  // namespace
}  // namespace pitchwell::draw
