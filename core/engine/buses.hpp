#pragma once

// Outside programs include it by this path.
#include "core/plan/buses.hpp"
