// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <functional>
#include <memory>

namespace gr::weaksignal::blocks {

//! A kernel that takes nothing after the end of its stream, and so is made afresh for the next.
template <class Kernel>
class renewable
{
public:
    template <class... Arguments>
    explicit renewable(const Arguments&... arguments)
        : d_make([arguments...] { return std::make_unique<Kernel>(arguments...); }),
          d_kernel(d_make())
    {
    }

    void renew() { d_kernel = d_make(); }

    Kernel& operator*() const { return *d_kernel; }
    Kernel* operator->() const { return d_kernel.get(); }

private:
    std::function<std::unique_ptr<Kernel>()> d_make;
    std::unique_ptr<Kernel> d_kernel;
};

} // namespace gr::weaksignal::blocks
