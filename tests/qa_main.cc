// SPDX-License-Identifier: GPL-3.0-or-later

#include "io/text.h"

#include <cppunit/extensions/TestFactoryRegistry.h>
#include <cppunit/ui/text/TestRunner.h>

#include <iostream>

// Runs the fixture named by the argument, or all of them.
int main(int argc, char** argv)
{
    try {
        CppUnit::TextUi::TestRunner runner;
        auto* all = CppUnit::TestFactoryRegistry::getRegistry().makeTest();
        runner.addTest(all);
        std::string name = argc > 1 ? argv[1] : "";
        for (int i = 0; argc > 1 && i < all->getChildTestCount(); ++i)
            if (gr::weaksignal::io::ends_with(all->getChildTestAt(i)->getName(),
                                              std::string("::") + argv[1]))
                name = all->getChildTestAt(i)->getName();
        return runner.run(name) ? 0 : 1;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
