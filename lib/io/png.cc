// SPDX-License-Identifier: GPL-3.0-or-later

#include "io/png.h"

#include "io/input_file.h"
#include "io/output_file.h"

#include <fmt/core.h>
#include <png.h>

#include <unistd.h>

#include <cstdio>
#include <memory>
#include <stdexcept>

namespace gr::weaksignal::io {

image read_png(const std::string& path, int largest_side)
{
    const input_file file(path);
    const std::unique_ptr<FILE, int (*)(FILE*)> stream(fdopen(dup(file.descriptor()), "rb"),
                                                       std::fclose);
    png_image png{};
    png.version = PNG_IMAGE_VERSION;
    const std::unique_ptr<png_image, void (*)(png_imagep)> owner(&png, png_image_free);
    if (png_image_begin_read_from_stdio(&png, stream.get()) == 0)
        throw std::runtime_error(fmt::format("{}: not a PNG picture ({})", path, png.message));
    if (std::max(png.width, png.height) > static_cast<unsigned>(largest_side))
        throw std::runtime_error(fmt::format("{}: {} by {} pixels; the limit is {} a side", path,
                                             png.width, png.height, largest_side));

    const bool colour = (png.format & PNG_FORMAT_FLAG_COLOR) != 0;
    png.format = colour ? PNG_FORMAT_RGB : PNG_FORMAT_GRAY;
    png.flags |= PNG_IMAGE_FLAG_16BIT_sRGB; // else libpng takes 16 bits to mean linear light
    image picture{ static_cast<int>(png.width), static_cast<int>(png.height), colour ? 3 : 1,
                   std::vector<std::uint8_t>(PNG_IMAGE_SIZE(png)) };
    const png_color white{ 255, 255, 255 };
    if (png_image_finish_read(&png, &white, picture.values.data(), 0, nullptr) == 0)
        throw std::runtime_error(fmt::format("{}: a damaged PNG picture ({})", path, png.message));
    return picture;
}

void write_png(const std::string& path, const image& picture)
{
    png_image png{};
    png.version = PNG_IMAGE_VERSION;
    png.width = picture.width;
    png.height = picture.height;
    png.format = picture.channels == 3 ? PNG_FORMAT_RGB : PNG_FORMAT_GRAY;
    if (picture.values.size() != static_cast<size_t>(PNG_IMAGE_SIZE(png)))
        throw std::runtime_error(path + ": the picture's values do not match its size");
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
    std::vector<char> bytes(size);
    if (png_image_write_to_memory(&png, bytes.data(), &size, 0, picture.values.data(), 0,
                                  nullptr) == 0)
        throw std::runtime_error(fmt::format("{}: {}", path, png.message));
    output_file file(path);
    file.write(bytes.data(), size);
    file.commit();
}

} // namespace gr::weaksignal::io
