#include <stdio.h>

int main(void)
{
    return puts("escapement " ESCAPEMENT_VERSION) < 0;
}
