// Holds a file open for reading only, as an editor or a virus scanner may, until its input ends.
#include <stdio.h>
#include <windows.h>

int wmain(int count, wchar_t **args) {
    if (count != 2 || CreateFileW(args[1], GENERIC_READ, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL) == INVALID_HANDLE_VALUE) {
        return 1;
    }
    puts("locked");
    fflush(stdout);
    getchar();
    return 0;
}
