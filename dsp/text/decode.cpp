#include <algorithm>
#include <array>
#include <cstddef>

#include "dsp/text/text.h"

namespace pitchwell {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement_character = 0xFFFD;
constexpr char32_t byte_order_mark = 0xFEFF;

bool is_character(char32_t code) {
  return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

/// Collects characters as UTF-8, with one kind of line end.
class Utf8Writer {
 public:
  void put(char32_t code) {
    const bool ends_crlf = after_return_ && code == '\n';
    after_return_ = code == '\r';
    // Marks also turn up in the middle, where files were joined.
    if (ends_crlf || code == byte_order_mark) return;
    if (after_return_) code = '\n';
    if (!is_character(code)) code = replacement_character;
    if (code < 0x80) {
      text_ += static_cast<char>(code);
      return;
    }
    const int following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text_ += static_cast<char>((0xFF80U >> following) | (code >> (6 * following)));
    for (int index = following - 1; index >= 0; --index) {
      text_ += static_cast<char>(0x80U | ((code >> (6 * index)) & 0x3FU));
    }
  }

  std::string finish() {
    // DOS editors end a file with Ctrl-Z.
    if (text_.ends_with('\x1A')) text_.pop_back();
    return std::move(text_);
  }

 private:
  std::string text_;
  bool after_return_ = false;
};

struct Encoding {
  std::size_t unit_bytes;
  bool big_endian;
};

Encoding find_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xEF\xBB\xBF")) return {1, false};
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (bytes.starts_with("\xFF\xFE")) return {2, false};
  if (bytes.starts_with("\xFE\xFF")) return {2, true};
  // Every format here is largely ASCII, which in UTF-16 has a zero in every other byte.
  const std::size_t length = std::min<std::size_t>(bytes.size(), 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t index = 0; index < length; ++index) zeros[index % 2] += bytes[index] == 0 ? 1 : 0;
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  return {(more - fewer) * 8 > length ? 2U : 1U, zeros[0] > zeros[1]};
}

char32_t take_unit(std::string_view& bytes, Encoding encoding) {
  char32_t unit = 0;
  for (std::size_t index = 0; index < encoding.unit_bytes; ++index) {
    const char byte = bytes[encoding.big_endian ? index : encoding.unit_bytes - 1 - index];
    unit = unit << 8 | static_cast<unsigned char>(byte);
  }
  bytes.remove_prefix(encoding.unit_bytes);
  return unit;
}

char32_t take_wide(std::string_view& bytes, Encoding encoding) {
  const char32_t first = take_unit(bytes, encoding);
  if (first < 0xD800 || first > 0xDBFF || bytes.size() < encoding.unit_bytes) return first;
  std::string_view rest = bytes;
  const char32_t second = take_unit(rest, encoding);
  if (second < 0xDC00 || second > 0xDFFF) return first;
  bytes = rest;
  return 0x10000 + ((first - 0xD800) << 10) + (second - 0xDC00);
}

std::optional<char32_t> take_utf8(std::string_view& bytes) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  const std::size_t following = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
  if (lead < 0xC2 || lead > 0xF4 || bytes.size() <= following) return std::nullopt;
  char32_t code = lead & (0x3FU >> following);
  for (std::size_t index = 1; index <= following; ++index) {
    const auto byte = static_cast<unsigned char>(bytes[index]);
    if ((byte & 0xC0) != 0x80) return std::nullopt;
    code = code << 6 | (byte & 0x3FU);
  }
  constexpr std::array<char32_t, 4> lowest{0, 0x80, 0x800, 0x10000};
  if (code < lowest[following] || !is_character(code)) return std::nullopt;
  bytes.remove_prefix(following + 1);
  return code;
}

char32_t take_narrow(std::string_view& bytes) {
  if (const auto code = take_utf8(bytes)) return *code;
  // Windows-1252 has letters and punctuation where Latin-1 has unused control codes.
  constexpr std::u16string_view from_0x80 = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(from_0x80.size() == 0x20);
  const char32_t byte = take_unit(bytes, {1, false});
  return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  const Encoding encoding = find_encoding(bytes);
  Utf8Writer writer;
  while (bytes.size() >= encoding.unit_bytes) {
    writer.put(encoding.unit_bytes == 1 ? take_narrow(bytes) : take_wide(bytes, encoding));
  }
  return writer.finish();
}

}  // namespace pitchwell
