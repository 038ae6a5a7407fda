// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <vector>

namespace gr::weaksignal::apps {

//! A mistake on the command line: exit status 2. Any other exception is bad input: status 1.
class usage_error : public std::runtime_error
{
public:
    using std::runtime_error::runtime_error;
};

//! Runs \p make, whose std::invalid_argument is a mistake on the command line.
template <class Make>
auto as_usage(Make make)
{
    try {
        return make();
    } catch (const std::invalid_argument& error) {
        throw usage_error(error.what());
    }
}

struct option {
    std::string name;  //!< "depth", or with a short form "output,o"
    std::string value; //!< as help shows it, such as "HZ"; empty for a flag
    std::string help;
};

//! The words after a subcommand. A value that is missing or out of range is a usage_error.
class arguments
{
public:
    arguments(const std::vector<std::string>& words, const std::vector<option>& known);

    //! The words that belong to no option: files or text.
    const std::vector<std::string>& operands() const { return d_operands; }

    bool has(const std::string& name) const { return d_values.count(name) > 0; }
    //! Every value of an option that may be repeated. The other readers take the last.
    std::vector<std::string> all(const std::string& name) const;
    std::string text(const std::string& name) const;
    std::string text(const std::string& name, const std::string& otherwise) const;
    double number(const std::string& name, double lowest, double highest) const;
    double number(const std::string& name, double lowest, double highest, double otherwise) const;
    long integer(const std::string& name, long lowest, long highest, long otherwise) const;
    //! "LO:HI", or one number for both.
    std::pair<double, double> range(const std::string& name, double lowest, double highest) const;
    //! The index of the value among \p choices, in any letter case.
    size_t choice(const std::string& name,
                  const std::vector<std::string>& choices,
                  size_t otherwise) const;

private:
    std::map<std::string, std::vector<std::string>> d_values;
    std::vector<std::string> d_operands;
};

std::vector<option> joined(const std::vector<std::vector<option>>& groups);

//! Throws a usage_error if this value of an option reads like 1,500: one and a half, or 1500?
void refuse_ambiguous_comma(const std::string& name, const std::string& text);

//! The lines that --help prints for these options.
std::string describe(const std::vector<option>& options);

} // namespace gr::weaksignal::apps
