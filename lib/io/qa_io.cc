// SPDX-License-Identifier: GPL-3.0-or-later

#include "io/audio_reader.h"
#include "io/audio_writer.h"
#include "io/json_line.h"
#include "io/text.h"
#include "io/text_file.h"
#include "tests/support.h"

#include <cmath>
#include <filesystem>

namespace gr::weaksignal::io {

using namespace std::string_literals;

class qa_io : public CppUnit::TestFixture
{
    CPPUNIT_TEST_SUITE(qa_io);
    CPPUNIT_TEST(reads_text_in_any_encoding);
    CPPUNIT_TEST(keeps_received_text_harmless);
    CPPUNIT_TEST(parses_numbers_as_typed);
    CPPUNIT_TEST(leaves_no_half_written_file);
    CPPUNIT_TEST(reads_a_wav_whose_recorder_was_killed);
    CPPUNIT_TEST(names_the_cause_of_a_bad_file);
    CPPUNIT_TEST(finds_the_distinct_channels);
    CPPUNIT_TEST_SUITE_END();

    void reads_text_in_any_encoding()
    {
        for (const auto& saved : { "aé\nb"s,
                                   "\xef\xbb\xbf"
                                   "aé\r\nb"s,
                                   "a\xe9\rb\x1a"s,
                                   "\xff\xfe"
                                   "a\0\xe9\0\r\0\n\0b\0"s,
                                   "\0a\0\xe9\0\n\0b"s })
            CPPUNIT_ASSERT_EQUAL("aé\nb"s, normalise_text(saved));
    }

    void keeps_received_text_harmless()
    {
        CPPUNIT_ASSERT_EQUAL("<0x1b>[2Jé<0x9b>ÿ"s, printable("\x1b[2Jé\xc2\x9b\xff"));
        CPPUNIT_ASSERT_EQUAL(
            R"({"a": "\"\u001b\n\\", "b": 0.0, "c": null})"s,
            json_line().text("a", "\"\x1b\n\\").number("b", -0.01, 1).number("c", NAN, 1).str());
    }

    void parses_numbers_as_typed()
    {
        CPPUNIT_ASSERT_EQUAL(-2.5, *parse_number(" −2,5"));
        CPPUNIT_ASSERT_EQUAL(1e6, *parse_number("+1e6"));
        for (const char* wrong : { "", "nan", "inf", "1x", "+-1", "1,000,000" })
            CPPUNIT_ASSERT_MESSAGE(wrong, !parse_number(wrong));
    }

    void leaves_no_half_written_file()
    {
        const test::scratch_folder folder;
        const std::string path = folder.write("kept", "old");
        output_file(path).write("abandoned");
        CPPUNIT_ASSERT_EQUAL("old"s, read_file(path, 99));
        output_file whole(path);
        whole.write("new");
        whole.commit();
        CPPUNIT_ASSERT_EQUAL("new"s, read_file(path, 99));
        CPPUNIT_ASSERT_EQUAL(
            1L, std::distance(std::filesystem::directory_iterator(folder.path("")), {}));
        test::assert_refused([] { output_file("/dev/full").write("x"); }, "No space left");
    }

    void reads_a_wav_whose_recorder_was_killed()
    {
        const test::scratch_folder folder;
        const std::vector<float> samples = { 0.5, -0.25, 0.125 };
        audio_writer writer(folder.path("whole.wav"), 8000);
        writer.write(samples.data(), samples.size());
        writer.commit();
        for (const auto& length : { "\6\0\0\0"s, "\0\0\0\0"s, "\xff\xff\xff\x7f"s }) {
            const auto bytes = read_file(folder.path("whole.wav"), 99).replace(40, 4, length);
            audio_channels read;
            CPPUNIT_ASSERT(audio_reader(folder.write("killed.wav", bytes)).read(read, 100));
            CPPUNIT_ASSERT(read == audio_channels{ samples });
        }
    }

    void names_the_cause_of_a_bad_file()
    {
        const test::scratch_folder folder;
        test::assert_refused([&] { audio_reader(folder.path("a")); }, "/a: No such file");
        test::assert_refused([&] { audio_reader(folder.write("b", "")); }, "/b: the file is empty");
        test::assert_refused([&] { audio_reader(folder.write("c", std::string(99, 'c'))); },
                             "/c: not an audio file");
        test::assert_refused([&] { read_text_file(folder.path("c"), 50); }, "limit of 50 bytes");
    }

    void finds_the_distinct_channels()
    {
        const audio_channels channels = {
            { 3, 3, 3, 3 }, { 1, 2, 0, 5 }, { -2, -4, 0, -10 }, { 1, 0, 0, 0 }
        };
        CPPUNIT_ASSERT(distinct_channels(channels) == (std::vector<size_t>{ 1, 3 }));
    }
};

CPPUNIT_TEST_SUITE_REGISTRATION(qa_io);

} // namespace gr::weaksignal::io
