#pragma once

// Outside programs include it by this path.
#include "core/health/meters.hpp"
#include "core/plan/settings.hpp"
