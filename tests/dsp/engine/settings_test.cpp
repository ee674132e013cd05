#include "dsp/settings.h"

#include <gtest/gtest.h>

#include <cmath>

#include "dsp/error.h"

namespace pitchwell {
namespace {

std::string refusal(Parameter parameter, std::string_view text) {
  try {
    parse_value(parameter, text);
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Parameters, RowsStandWhereTheirEnumSays) {
  EXPECT_EQ(find_parameter("skip-fs"), skip_parameter(6));
  EXPECT_EQ(find_parameter("reference"), Parameter::reference);
  EXPECT_EQ(find_parameter("bend-range"), Parameter::bend_range);
  EXPECT_EQ(find_parameter("detector"), Parameter::detector);
  EXPECT_EQ(find_parameter("gain"), Parameter::gain);
  EXPECT_EQ(find_parameter("volume"), std::nullopt);
  EXPECT_EQ(parse_value(Parameter::scale, "scala"), static_cast<float>(Scale::scala));
  EXPECT_EQ(parse_value(Parameter::scale, "blues"), static_cast<float>(Scale::blues));
}

TEST(Settings, HoldOnlyLegalValues) {
  Settings settings;
  settings.set(Parameter::retune, INFINITY);
  EXPECT_EQ(settings[Parameter::retune], 400);
  settings.set(Parameter::retune, NAN);
  EXPECT_EQ(settings[Parameter::retune], 20);
  settings.set(Parameter::mode, 0.8F);
  EXPECT_EQ(settings.mode(), Mode::studio);
  settings.set(Parameter::mode, 77);
  EXPECT_EQ(settings.mode(), Mode::mixdown);
  settings.set(Parameter::enabled, -1);
  EXPECT_FALSE(settings.is_on(Parameter::enabled));
}

TEST(Settings, ReadBackWhatTheyWrite) {
  for (std::size_t index = 0; index < parameter_count; ++index) {
    const auto parameter = static_cast<Parameter>(index);
    for (const float value : {info(parameter).minimum, info(parameter).initial, info(parameter).maximum}) {
      EXPECT_EQ(parse_value(parameter, format_value(parameter, value)), value) << info(parameter).name;
    }
  }
}

TEST(Settings, ReadValuesAsPeopleTypeThem) {
  EXPECT_EQ(parse_value(Parameter::amount, "0,5"), 0.5F);
  EXPECT_EQ(parse_value(Parameter::transpose, "+3"), 3);
  EXPECT_EQ(parse_value(Parameter::mode, "Studio"), 1);
  EXPECT_EQ(parse_value(Parameter::enabled, "No"), 0);
}

TEST(Settings, ReadNumbersWithTheirUnits) {
  EXPECT_EQ(parse_value(Parameter::reference, "432Hz"), 432);
  EXPECT_EQ(parse_value(Parameter::retune, "20ms"), 20);
  EXPECT_EQ(parse_value(Parameter::retune, "0,4 s"), 400);
  EXPECT_EQ(parse_value(Parameter::amount, "100%"), 1);
  EXPECT_EQ(parse_value(Parameter::tolerance, "15 cents"), 15);
  EXPECT_EQ(parse_value(Parameter::transpose, "-2st"), -2);
  EXPECT_EQ(parse_value(Parameter::gain, "-6 dB"), -6);
  EXPECT_EQ(parse_value(Parameter::target, "220Hz"), 57);
  for (const char* text : {"20Hz", "20 m", "ms", "1s"})
    EXPECT_NE(refusal(Parameter::retune, text), "accepted") << text;
}

TEST(Settings, NameABadValueAndTheGoodOnes) {
  EXPECT_EQ(refusal(Parameter::retune, "500"), "retune cannot be \"500\": it takes a number from 0 to 400");
  EXPECT_EQ(refusal(Parameter::mode, "fast"),
            "mode cannot be \"fast\": it takes one of live, studio, vocoder, mixdown");
  for (const char* text : {"", "nan", "0.5x"})
    EXPECT_NE(refusal(Parameter::amount, text), "accepted") << text;
}

}  // namespace
}  // namespace pitchwell
