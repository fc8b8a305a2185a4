// Rust's standard library gets random bytes from this DLL. Windows has it, and Wine 8 does not.

#include <windows.h>

// Also known as RtlGenRandom.
BOOLEAN NTAPI SystemFunction036(PVOID buffer, ULONG length);

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE buffer, SIZE_T length) {
  return SystemFunction036(buffer, (ULONG)length);
}
