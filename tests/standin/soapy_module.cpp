// A stand-in SoapySDR radio, driver=standin, that receives from a file and transmits into one.
// Its device arguments steer it:
//   rx=PATH          cf32 to receive as fast as it is read; then zeros, in real time
//   tx=PATH          a file or named pipe that gets the cf32 transmitted
//   log=PATH         gets a line for each call: its name and its arguments
//   plug=PATH        the radio is attached only while this exists
//   rates=A:B:C      the only rates on offer
//   tunes_to=HZ      the centre that it reaches, whatever it is told
//   refuse=CALL      that call throws; setFrequency, say
//   no_gain=1        setGain does nothing
//   no_status=1      readStreamStatus is not supported
//   most=N           no read or write moves more than N samples
//   timeout_every=N  every Nth read or write times out, having moved nothing
//   overflow_at=N, underflow_at=N, stall_at=N, fail_at=N   happens once N samples have moved
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Formats.hpp>
#include <SoapySDR/Registry.hpp>

#include <algorithm>
#include <chrono>
#include <complex>
#include <fstream>
#include <limits>
#include <sstream>
#include <stdexcept>
#include <thread>
#include <unistd.h>
#include <utility>

namespace
{

using Clock = std::chrono::steady_clock;
using Sample = std::complex<float>;
using SoapySDR::Kwargs;

constexpr size_t never = std::numeric_limits<size_t>::max();

std::string text(const Kwargs &arguments, const std::string &key)
{
    return arguments.count(key) != 0u ? arguments.at(key) : "";
}

bool plugged(const Kwargs &arguments)
{
    return (arguments.count("plug") == 0u) || access(arguments.at("plug").c_str(), F_OK) == 0;
}

class Standin : public SoapySDR::Device
{
  public:
    explicit Standin(const Kwargs &given) : arguments(given), log(text(given, "log"), std::ios::app)
    {
    }

    size_t getNumChannels(int /*direction*/) const override
    {
        return 1;
    }

    SoapySDR::RangeList getSampleRateRange(int /*direction*/, size_t /*channel*/) const override
    {
        SoapySDR::RangeList ranges;
        std::istringstream list(text(arguments, "rates"));
        for (std::string rate; std::getline(list, rate, ':');)
            ranges.emplace_back(std::stod(rate), std::stod(rate));
        return ranges.empty() ? SoapySDR::RangeList{{16e3, 20e6}} : ranges;
    }

    void setSampleRate(int /*direction*/, size_t /*channel*/, double hz) override
    {
        called("setSampleRate", hz);
        rate_hz = hz;
    }

    double getSampleRate(int /*direction*/, size_t /*channel*/) const override
    {
        return rate_hz;
    }

    void setFrequency(int /*direction*/, size_t /*channel*/, double hz,
                      const Kwargs & /*args*/) override
    {
        called("setFrequency", hz);
        center_hz = arguments.count("tunes_to") != 0u ? std::stod(arguments.at("tunes_to")) : hz;
    }

    double getFrequency(int /*direction*/, size_t /*channel*/) const override
    {
        return center_hz;
    }
    bool hasGainMode(int /*direction*/, size_t /*channel*/) const override
    {
        return true;
    }
    void setGainMode(int /*direction*/, size_t /*channel*/, bool automatic) override
    {
        called("setGainMode", automatic);
    }
    SoapySDR::Range getGainRange(int /*direction*/, size_t /*channel*/) const override
    {
        return {0, 60};
    }

    void setGain(int /*direction*/, size_t /*channel*/, double db) override
    {
        called("setGain", db);
        gain_db = arguments.count("no_gain") != 0u ? 0 : db;
    }

    double getGain(int /*direction*/, size_t /*channel*/) const override
    {
        return gain_db;
    }

    SoapySDR::Stream *setupStream(int direction, const std::string &format,
                                  const std::vector<size_t> & /*channels*/,
                                  const Kwargs & /*args*/) override
    {
        called("setupStream", direction == SOAPY_SDR_TX ? "tx" : "rx", format);
        if (format != SOAPY_SDR_CF32)
            throw std::runtime_error("only CF32 is on offer");
        if (direction == SOAPY_SDR_TX)
            sent.open(text(arguments, "tx"), std::ios::binary);
        else
            received.open(text(arguments, "rx"), std::ios::binary);
        return reinterpret_cast<SoapySDR::Stream *>(this);
    }

    void closeStream(SoapySDR::Stream * /*stream*/) override
    {
        called("closeStream");
        sent.close();
    }

    int activateStream(SoapySDR::Stream * /*stream*/, int /*flags*/, long long /*timeNs*/,
                       size_t /*numElems*/) override
    {
        called("activateStream");
        due = Clock::now();
        return 0;
    }

    int deactivateStream(SoapySDR::Stream * /*stream*/, int /*flags*/,
                         long long /*timeNs*/) override
    {
        called("deactivateStream");
        return 0;
    }

    int readStream(SoapySDR::Stream * /*stream*/, void *const *buffers, size_t count,
                   int & /*flags*/, long long & /*timeNs*/, long timeout_us) override
    {
        if (moved == number("overflow_at") && !std::exchange(mishap_told, true))
            return SOAPY_SDR_OVERFLOW;
        if (int trouble = admit(count, timeout_us))
            return trouble;
        std::fill_n(static_cast<Sample *>(buffers[0]), count, Sample());
        if (received.read(static_cast<char *>(buffers[0]), bytes(count)))
            due = Clock::now();
        else
            std::this_thread::sleep_until(
                due += std::chrono::nanoseconds(long(1e9 * double(count) / rate_hz)));
        moved += count;
        return int(count);
    }

    int writeStream(SoapySDR::Stream * /*stream*/, const void *const *buffers, size_t count,
                    int &flags, long long /*timeNs*/, long timeout_us) override
    {
        size_t offered = count;
        int trouble = admit(count, timeout_us);
        if ((trouble == 0) && sent.is_open() &&
            !sent.write(static_cast<const char *>(buffers[0]), bytes(count)).flush())
            trouble = SOAPY_SDR_STREAM_ERROR;
        called("writeStream", offered, flags, trouble != 0 ? trouble : int(count));
        moved += trouble != 0 ? 0 : count;
        return trouble != 0 ? trouble : int(count);
    }

    int readStreamStatus(SoapySDR::Stream * /*stream*/, size_t & /*chanMask*/, int & /*flags*/,
                         long long & /*timeNs*/, long /*timeoutUs*/) override
    {
        if (arguments.count("no_status") != 0u)
            return SOAPY_SDR_NOT_SUPPORTED;
        if (moved >= number("underflow_at") && !std::exchange(mishap_told, true))
            return SOAPY_SDR_UNDERFLOW;
        return SOAPY_SDR_TIMEOUT;
    }

  private:
    static std::streamsize bytes(size_t count)
    {
        return std::streamsize(count * sizeof(Sample));
    }

    size_t number(const std::string &key) const
    {
        return arguments.count(key) != 0u ? std::stoul(arguments.at(key)) : never;
    }

    template <typename... Values> void called(const std::string &name, const Values &...values)
    {
        ((log << name) << ... << (' ' + spelled(values))) << std::endl;
        if (text(arguments, "refuse") == name)
            throw std::runtime_error(name + " is refused");
    }

    template <typename Value> static std::string spelled(const Value &value)
    {
        std::ostringstream out;
        out.precision(15);
        out << value;
        return out.str();
    }

    // Returns an error, or 0 having cut `count` so that it stops at the next mishap.
    int admit(size_t &count, long timeout_us)
    {
        if (moved == number("fail_at") || !plugged(arguments))
            return SOAPY_SDR_STREAM_ERROR;
        if (moved == number("stall_at")) {
            std::this_thread::sleep_for(std::chrono::microseconds(timeout_us));
            return SOAPY_SDR_TIMEOUT;
        }
        if (++calls % number("timeout_every") == 0)
            return SOAPY_SDR_TIMEOUT;
        count = std::min(count, number("most"));
        for (const char *key : {"overflow_at", "stall_at", "fail_at"})
            if (number(key) > moved)
                count = std::min(count, number(key) - moved);
        return 0;
    }

    Kwargs arguments;
    std::ofstream log;
    std::ifstream received;
    std::ofstream sent;
    double rate_hz = 1e6;
    double center_hz = 0;
    double gain_db = 0;
    Clock::time_point due;
    size_t moved = 0;
    size_t calls = 0;
    bool mishap_told = false;
};

SoapySDR::KwargsList find(const Kwargs &arguments)
{
    if (!plugged(arguments))
        return {};
    return {{{"label", "Stand-in radio"}, {"serial", "S1"}}};
}

SoapySDR::Device *make(const Kwargs &arguments)
{
    if (!plugged(arguments))
        throw std::runtime_error("no radio is attached");
    return new Standin(arguments);
}

// NOLINTNEXTLINE(cert-err58-cpp): SoapySDR finds a module only through such an object
const SoapySDR::Registry registration("standin", find, make, SOAPY_SDR_ABI_VERSION);

} // namespace
