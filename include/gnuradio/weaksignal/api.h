// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/attributes.h>

#ifdef gnuradio_weaksignal_EXPORTS
#define WEAKSIGNAL_API __GR_ATTR_EXPORT
#else
#define WEAKSIGNAL_API __GR_ATTR_IMPORT
#endif
