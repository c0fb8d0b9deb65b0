/* The farm's names for job/order.h. */
#pragma once

#include "job/order.h"

#define plan order
#define plan_make order_make
#define plan_clear order_clear
#define plan_finds_part order_finds_part
