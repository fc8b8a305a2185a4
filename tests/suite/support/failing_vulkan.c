// Stands in front of the Vulkan loader, and loses the device as a driver reset does.
//
// Once a file has the name of one of the calls below, that call removes it and fails. So do all of them from then on,
// until another device is created. LOADER is the path of the real library.

#include <dlfcn.h>
#include <stdint.h>
#include <string.h>
#include <unistd.h>

enum { DEVICE_LOST = -4 };
typedef void *(*Lookup)(void *, const char *);
// Every call here takes at most four handles, pointers or integers.
typedef int (*Call)(uint64_t, uint64_t, uint64_t, uint64_t);

static int is_lost;
static Lookup real_device_lookup;
static Call real_create_device;

#define FAILING(name)                                                       \
  static Call real_##name;                                                  \
  static int name(uint64_t a, uint64_t b, uint64_t c, uint64_t d) {         \
    int result = real_##name(a, b, c, d);                                   \
    is_lost |= unlink(#name) == 0;                                          \
    return is_lost ? DEVICE_LOST : result;                                  \
  }
FAILING(vkWaitSemaphores)
FAILING(vkGetSemaphoreCounterValue)
FAILING(vkQueuePresentKHR)

static int create_device(uint64_t a, uint64_t b, uint64_t c, uint64_t d) {
  is_lost = 0;
  return real_create_device(a, b, c, d);
}

#define REPLACE(wanted, real, own) \
  if (found && !strcmp(name, wanted)) return real = found, (void *)own;

static void *device_lookup(void *device, const char *name) {
  void *found = real_device_lookup(device, name);
  REPLACE("vkWaitSemaphores", real_vkWaitSemaphores, vkWaitSemaphores)
  REPLACE("vkGetSemaphoreCounterValue", real_vkGetSemaphoreCounterValue, vkGetSemaphoreCounterValue)
  REPLACE("vkQueuePresentKHR", real_vkQueuePresentKHR, vkQueuePresentKHR)
  return found;
}

void *vkGetInstanceProcAddr(void *instance, const char *name) {
  void *found = ((Lookup)dlsym(dlopen(LOADER, RTLD_NOW), "vkGetInstanceProcAddr"))(instance, name);
  REPLACE("vkGetDeviceProcAddr", real_device_lookup, device_lookup)
  REPLACE("vkCreateDevice", real_create_device, create_device)
  return found;
}
