// SPDX-License-Identifier: GPL-3.0-or-later

#include <cppunit/extensions/TestFactoryRegistry.h>
#include <cppunit/ui/text/TestRunner.h>

#include <iostream>

// Runs the fixture named by the argument, or all of them.
int main(int argc, char** argv)
{
    try {
        CppUnit::TextUi::TestRunner runner;
        runner.addTest(CppUnit::TestFactoryRegistry::getRegistry().makeTest());
        return runner.run(argc > 1 ? argv[1] : "") ? 0 : 1;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
