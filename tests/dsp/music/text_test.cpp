#include "dsp/text/text.h"

#include <gtest/gtest.h>

namespace pitchwell {
namespace {

using namespace std::string_literals;
using Views = std::vector<std::string_view>;

template <class Unit>
std::string bytes_of(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t index = 0; index < sizeof(Unit); ++index) {
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof(Unit) - 1 - index : index));
    }
  }
  return bytes;
}

TEST(DecodeText, ReadsEveryUnicodeForm) {
  const std::string wanted = "F♯ café 𝄞\n";
  EXPECT_EQ(decode_text(wanted), wanted);
  EXPECT_EQ(decode_text("\xEF\xBB\xBF" + wanted), wanted);
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(decode_text(bytes_of<char16_t>(u"\uFEFFF♯ café 𝄞\r\n", big_endian)), wanted);
    EXPECT_EQ(decode_text(bytes_of<char16_t>(u"F♯ café 𝄞\r\n", big_endian)), wanted);
    EXPECT_EQ(decode_text(bytes_of<char32_t>(U"\uFEFFF♯ café 𝄞\r\n", big_endian)), wanted);
  }
}

TEST(DecodeText, TakesOtherBytesForWindowsLatin) {
  EXPECT_EQ(decode_text("caf\xE9 \x93x\x94 \x80"), "café “x” €");
  EXPECT_EQ(decode_text("\xC0\x80\xED\xA0\x80\xE2"), "À€í\u00A0€â");
}

TEST(DecodeText, MakesEveryLineEndANewline) {
  EXPECT_EQ(decode_text("a\r\nb\rc\n\r\nd\x1A"), "a\nb\nc\n\nd");
}

TEST(DecodeText, SurvivesBrokenUtf16) {
  EXPECT_EQ(decode_text("\xFF\xFEx\0\0\xD8y\0z"s), "x\uFFFDy");
}

TEST(Text, SplitsLinesAndKeepsTheirNumbers) {
  EXPECT_EQ(split_lines("a\n\nb"), (Views{"a", "", "b"}));
  EXPECT_EQ(split_lines("a\n"), Views{"a"});
  EXPECT_EQ(split_lines(""), Views{});
}

TEST(Text, SplitsWordsAndTrimsEveryKindOfSpace) {
  EXPECT_EQ(split_words(" a,\tb\u00A0à;", ",;"), (Views{"a", "b", "à"}));
  EXPECT_EQ(trim("\u00A0\t voilà \r"), "voilà");
  EXPECT_EQ(fold_case("F♯ MIN"), "f♯ min");
}

TEST(Text, ReadsNumbersWithAPointOrAComma) {
  EXPECT_EQ(parse_number(" 1.5 "), 1.5);
  EXPECT_EQ(parse_number("+1,5"), 1.5);
  EXPECT_EQ(parse_number("\u22122,5E-1"), -0.25);
  EXPECT_EQ(parse_integer("-12"), -12);
}

TEST(Text, RefusesWhatIsNoFiniteNumber) {
  for (const char* text : {"", "nan", "inf", "1e999", "1.234,5", "1 2", "0x10", "+-1", "1x"}) {
    EXPECT_EQ(parse_number(text), std::nullopt) << text;
  }
  EXPECT_EQ(parse_integer("1.0"), std::nullopt);
  EXPECT_EQ(parse_integer("99999999999999999999"), std::nullopt);
}

TEST(Text, QuotesOnOneShortLine) {
  EXPECT_EQ(quote("a\nb\x1B\xE9"), "\"a?b?é\"");
  const std::string start(59, 'x');
  EXPECT_EQ(quote(start + "♯ and more"), '"' + start + "...\"");
}

}  // namespace
}  // namespace pitchwell
